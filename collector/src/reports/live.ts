import { addDays } from '../calendar'
import { all, sql } from '../store/sql'
import { DROPS } from '../store/views'
import type { Reports } from './contract'
import { withoutCrawlers } from './crawlers'
import { last } from './functions'
import { MAX_REJECTED_REASONS, MAX_ROWS } from './limits'
import { readPaging } from './paging'
import { inRangeAndApp, inRangeAndMaybeApp, inScope, type Answer, type Question } from './scope'
import { fetchEvents } from './whole-events'

const ACTIVE_MS = 5 * 60_000

async function stream(question: Question): Promise<Pick<Reports['live'], 'events' | 'cursor'>> {
  const { store, scope, parameters } = question
  const paging = readPaging(parameters, 'ts')
  const found = await store.query(
    sql`SELECT ts, seq, id_key, device_key FROM events WHERE ${all(inScope(scope), paging.where)} ${paging.newestFirst}`,
    { ts: 'number', seq: 'number', id_key: 'number', device_key: 'number' },
  )
  const shown = found.slice(0, paging.limit)
  const devices = shown.map(({ device_key }) => device_key)
  const eventAt = await fetchEvents(
    question,
    shown,
    sql`device_key BETWEEN ${Math.min(...devices)} AND ${Math.max(...devices)}`,
  )
  return {
    events: shown.flatMap((address) => {
      const event = eventAt(address)
      return event ? [{ at: address.ts, event }] : []
    }),
    cursor: paging.cursorAfter(found),
  }
}

export async function live(question: Question): Answer<'live'> {
  const { store, scope, now } = question
  const { userId, deviceId } = scope.filters
  const recently = await withoutCrawlers(store, { ...scope, from: addDays(now.day, -1), to: now.day })
  const ofVisitor = all(
    deviceId && sql`device_id = ${deviceId}`,
    userId && sql`device_id IN (SELECT device_id FROM events WHERE ${inRangeAndApp(scope)} AND user_id = ${userId})`,
  )

  const [events, [{ activeVisitors }], rejected, dropped] = await Promise.all([
    stream(question),
    store.query(
      sql`SELECT count(DISTINCT device_key) AS activeVisitors FROM events
          WHERE ${inScope(recently)} AND ts > ${now.ts - ACTIVE_MS}`,
      { activeVisitors: 'number' },
    ),
    store.query(
      sql`SELECT reason, count(*) AS "count", max(ts) AS lastSeen, ${last(sql`raw`)} AS "sample" FROM rejected
          WHERE ${all(
            inRangeAndMaybeApp(scope),
            deviceId && sql`device_id = ${deviceId}`,
            userId && sql`user_id = ${userId}`,
          )}
          GROUP BY reason ORDER BY count(*) DESC, reason LIMIT ${MAX_REJECTED_REASONS}`,
      { reason: 'text', count: 'number', lastSeen: 'number', sample: 'text' },
    ),
    store.query(
      sql`SELECT reason, sum(dropped) AS "count", count(DISTINCT device_id) AS devices, max(ts) AS lastSeen
          FROM ${DROPS} AS drops WHERE ${all(inRangeAndApp(scope), ofVisitor)}
          GROUP BY reason ORDER BY sum(dropped) DESC, reason LIMIT ${MAX_ROWS}`,
      { reason: 'text', count: 'number', devices: 'number', lastSeen: 'number' },
    ),
  ])
  return { activeVisitors, ...events, rejected, dropped }
}
