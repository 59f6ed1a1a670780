import { chunks } from '../chunks'
import { isOfUser } from '../reports/people'
import { digestOf, type SubjectKind } from '../store/erasures'
import { all, identifier, sql, type Sql } from '../store/sql'
import { CHORE_TIMEOUT_MS, type Store } from '../store/store'
import type { Columns, RawTable, RowOf } from '../store/tables'
import { storable } from '../store/text'
import { removeAnonymous } from './anonymous'
import { eraseRows, saveMarks, type Mark } from './marks'
import { DEVICES_AT_ONCE, markStretches, readSighted } from './stretches'

const FIRST_DAY = '1970-01-01'

export interface Subject {
  kind: SubjectKind
  id: string
  /** Without it, every app. */
  appId?: string
}

/**
 * Returns how many events went. Each part is remembered before it is deleted, and what leads to the other parts goes
 * last, so an erasure that was cut short can be run again.
 * `asOf` repeats an earlier erasure, and spares what came after it.
 */
export async function erase(store: Store, { kind, id, appId }: Subject, asOf?: number): Promise<number> {
  const inApp = appId && sql`app_id = ${appId}`
  const isEarlier = asOf !== undefined && sql`ts <= ${asOf}`
  const namesThem = all(inApp, isEarlier, kind === 'user' ? sql`user_id = ${id}` : sql`device_id = ${id}`)
  // The reports' own rule says which anonymous events are a user's.
  const isTheirs = kind === 'user' ? all(inApp, isEarlier, isOfUser(id, { appId, from: FIRST_DAY })) : namesThem
  const shared = { app_id: appId ?? '', erased_at: asOf ?? Date.now() }
  let erasedEvents = 0

  const read = <const C extends Columns>(statement: Sql, columns: C): Promise<RowOf<C>[]> =>
    store.query(statement, columns, CHORE_TIMEOUT_MS)
  const remember = (marks: Mark[]): Promise<void> => saveMarks(store, marks, shared)

  async function remove(table: RawTable | 'first_seen', where: Sql): Promise<void> {
    const [{ n }] = await read(sql`SELECT count(*) AS n FROM ${identifier(table)} WHERE ${where}`, { n: 'number' })
    if (n) await store.remove(table, where)
    if (table === 'events') erasedEvents += n
  }

  /** Returns the keys of their anonymous events. */
  async function rememberStretches(deviceKeys: number[]): Promise<number[]> {
    const onDevices = all(inApp, sql`device_key IN ${deviceKeys}`)
    const theirs = await read(
      sql`SELECT id_key, CASE WHEN ${namesThem} THEN 1 ELSE 0 END AS is_named FROM events WHERE ${all(onDevices, isTheirs)}`,
      { id_key: 'number', is_named: 'number' },
    )
    const events = await readSighted(store, onDevices)
    await remember(markStretches(events, new Set(theirs.map((event) => event.id_key))))
    return theirs.filter((event) => !event.is_named).map((event) => event.id_key)
  }

  /** A device's first event has no user in `first_seen` if it came before a sign-in. It is the first user's. */
  async function forgetAnonymousBeginnings(): Promise<void> {
    const signed = sql`
      SELECT app_id, device_key, user_id, ts FROM first_seen WHERE user_id <> ''
      UNION ALL SELECT app_id, device_key, user_id, ts FROM events WHERE user_id <> ''`
    const devices = await read(
      sql`SELECT app_id, device_key FROM (${signed}) AS signed
          WHERE ${all(inApp, sql`device_key IN (SELECT device_key FROM (${signed}) AS theirs WHERE ${namesThem})`)}
          GROUP BY app_id, device_key HAVING min(CASE WHEN ${namesThem} THEN ts END) = min(ts)`,
      { app_id: 'text', device_key: 'number' },
    )
    await remember(devices.map(({ app_id, device_key }) => ({ kind: 'row', digest: String(device_key), app_id })))
    for (const { app_id, device_key } of devices) {
      await remove('first_seen', sql`app_id = ${app_id} AND device_key = ${device_key} AND user_id = ''`)
    }
  }

  await remember([{ kind, digest: digestOf(kind, storable(id)) }])
  const devices = await read(sql`SELECT DISTINCT device_key FROM events WHERE ${namesThem}`, { device_key: 'number' })
  const anonymous: number[][] = []
  for (const some of chunks(devices, DEVICES_AT_ONCE))
    anonymous.push(await rememberStretches(some.map((row) => row.device_key)))
  const leadIns = anonymous.flat()
  await removeAnonymous(store, leadIns, appId)
  erasedEvents += leadIns.length
  // Nothing tells whose an anonymous rejected event is, so all go that came from the user's devices.
  const isOnTheirDevice = sql`user_id = '' AND (app_id, device_id) IN (SELECT app_id, device_id FROM events WHERE ${namesThem})`
  if (kind === 'user') await eraseRows(store, 'rejected', all(isEarlier, isOnTheirDevice))
  else await eraseRows(store, 'drop_reports', namesThem)
  await remove('rejected', namesThem)
  if (kind === 'user') await forgetAnonymousBeginnings()
  await remove('first_seen', namesThem)
  await remove('events', namesThem)
  return erasedEvents
}
