import { all, join, sql, type Sql } from '../store/sql'
import type { Reach } from './contract'
import { counterTree } from './counter-tree'
import { prop } from './functions'
import { MAX_ROWS } from './limits'
import { PAGE_FILTERS } from './options'
import { inScope, IS_ENTRANCE, sessionsMeeting, without, type Answer, type Question, type Scope } from './scope'

/** By the filter that a row sets, the entrance's prop. */
const PROPS = { scene: 'scene', utmSource: 'utm_source', utmCampaign: 'utm_campaign', referrerAppId: 'referrer_app_id' }
type Kind = keyof typeof PROPS

function reach(scope: Scope, kind: Kind): Sql {
  // Each host numbers its scenes in its own way.
  const host = kind === 'scene' ? sql`platform` : sql`''`
  const isKept = all(
    inScope({ ...without(scope, kind), where: [] }, PAGE_FILTERS),
    scope.where.length > 0 && sql`session_key IN (SELECT session_key FROM matching)`,
  )
  return sql`
    SELECT ${kind} AS kind, host, channel, count(*) AS sessions, count(DISTINCT device_key) AS visitors FROM (
      SELECT DISTINCT ${host} AS host, ${prop(PROPS[kind])} AS channel, session_key, device_key FROM events
      WHERE ${isKept} AND ${IS_ENTRANCE} AND props LIKE ${`%"${PROPS[kind]}"%`}
    ) AS entrances
    WHERE channel <> '' GROUP BY host, channel ORDER BY sessions DESC, host, channel LIMIT ${MAX_ROWS}`
}

export async function channels(question: Question): Answer<'channels'> {
  const { store, scope } = question
  // The conditions keep whole sessions, which are found once for all the kinds.
  const matching = scope.where.length ? sql`WITH matching AS (${sessionsMeeting(scope)})` : sql``
  const ofEachKind = (Object.keys(PROPS) as Kind[]).map((kind) => sql`(${reach(scope, kind)})`)

  const [counters, rows] = await Promise.all([
    counterTree(question),
    store.query(
      sql`${matching} SELECT * FROM (${join(ofEachKind, sql` UNION ALL `)}) AS reached ORDER BY sessions DESC, host, channel`,
      { kind: 'text', host: 'text', channel: 'text', sessions: 'number', visitors: 'number' },
    ),
  ])
  const rowsOf = (wanted: Kind): typeof rows => rows.filter(({ kind }) => kind === wanted)
  const named = (kind: Kind): (Reach & { name: string })[] =>
    rowsOf(kind).map(({ channel, sessions, visitors }) => ({ name: channel, sessions, visitors }))
  return {
    scenes: rowsOf('scene').map(({ host, channel, sessions, visitors }) => ({
      platform: host,
      scene: channel,
      sessions,
      visitors,
    })),
    utmSources: named('utmSource'),
    utmCampaigns: named('utmCampaign'),
    referrerApps: named('referrerAppId'),
    counters,
  }
}
