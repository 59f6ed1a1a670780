import { sweep } from '../erasure/sweep'
import { UsageError } from '../errors'
import { select } from '../store/duckdb/statements'
import { createErasureFilter } from '../store/erasures'
import { date, sql } from '../store/sql'
import { CHORE_TIMEOUT_MS, type Store } from '../store/store'
import { noRows, RAW_TABLES, sideTablesOf, TABLES, type Row, type SideTable } from '../store/tables'
import { counters } from '../store/views'
import { fileOf, schemaVersionOf, type Manifest } from './backup'
import { parquetFile, readParquet, type Workbench } from './workbench'

export interface Restored {
  events: number
  hits: number
  /** Events and hits that were left out, as the store has closed their day. */
  tooLate: number
  /** Events that were left out or deleted, as an erasure covers them. */
  erased: number
}

/**
 * The store and the backup may have counted the same events, so their totals are never added up. An open day is closed
 * with the higher of the two for each counter, and a closed one gains the counters that it lacks.
 */
async function totalsToAdd(
  store: Store,
  day: string,
  offered: Row<'totals'>[],
  isClosed: boolean,
): Promise<Row<'totals'>[]> {
  const own = await store.query(
    sql`SELECT * FROM ${counters(sql`day = ${date(day)}`)} AS own`,
    TABLES.totals,
    CHORE_TIMEOUT_MS,
  )
  const keyOf = ({ app_id, env, event, key, value }: Row<'totals'>): string =>
    JSON.stringify([app_id, env, event, key, value])
  if (isClosed) {
    const known = new Set(own.map(keyOf))
    return offered.filter((row) => !known.has(keyOf(row)))
  }
  const lowestFirst = [...own, ...offered].sort((one, other) => one.total - other.total)
  return [...new Map(lowestFirst.map((row) => [keyOf(row), row])).values()]
}

/**
 * On a device that had an erasure, an anonymous event may be kept only for the sign-in that is written with it. So those
 * devices' events come last and in order, and no write ends between such an event and its sign-in.
 */
async function* readEvents(store: Store, bench: Workbench, file: string): AsyncIterable<Row<'events'>[]> {
  const runs = await store.query(sql`SELECT DISTINCT digest FROM erasures WHERE kind = 'period'`, { digest: 'text' })
  const hadErasure = sql`device_key IN ${runs.map(({ digest }) => Number(digest))}`
  yield* readParquet(bench, file, TABLES.events, { where: sql`NOT (${hadErasure})` })

  const inOrder = { where: hadErasure, order: sql`device_key, app_id, ts, seq` }
  let waiting: Row<'events'>[] = []
  for await (const rows of readParquet(bench, file, TABLES.events, inOrder)) {
    const events = [...waiting, ...rows]
    const lastDevice = events.at(-1)?.device_key
    waiting = events.splice(events.findLastIndex((event) => event.user_id || event.device_key !== lastDevice) + 1)
    yield events
  }
  yield waiting
}

/** Adds what the store lacks, so a restore that was cut short can be run again. */
export async function restore(
  store: Store,
  bench: Workbench,
  { folder, manifest }: { folder: string; manifest: Manifest },
  onRows: (count: number) => void,
): Promise<Restored> {
  if (manifest.schemaVersion > (await schemaVersionOf(store))) {
    throw new UsageError(
      `The backup has schema version ${manifest.schemaVersion}. Upgrade tapmark-collector to read it.`,
    )
  }
  const days = { day: 'day' } as const
  const closed = new Set((await store.query(sql`SELECT DISTINCT day FROM totals`, days)).map((row) => row.day))
  const restored = { events: 0, hits: 0, tooLate: 0, erased: 0 }

  // These come first, so that the backup's erasures hold for its own rows too.
  for (const table of sideTablesOf(manifest.schemaVersion)) {
    const { keepFirstSeen } = createErasureFilter(await store.query(sql`SELECT * FROM erasures`, TABLES.erasures))
    for await (const rows of readParquet(bench, fileOf(folder, table), TABLES[table])) {
      await store.put(
        table,
        (table === 'first_seen' ? keepFirstSeen(rows as Row<'first_seen'>[]) : rows) as Row<SideTable>[],
      )
      onRows(rows.length)
    }
  }
  if (manifest.tables.erasures?.rows) restored.erased += await sweep(store)
  for (const table of RAW_TABLES) {
    const file = fileOf(folder, table)
    const parts = table === 'events' ? readEvents(store, bench, file) : readParquet(bench, file, TABLES[table])
    for await (const rows of parts) {
      const open = rows.filter((row) => !closed.has(row.day))
      const { added, erased } = await store.write({ ...noRows(), [table]: open })
      restored.events += added.events
      restored.erased += erased
      restored.hits += added.hits
      if (table === 'events' || table === 'hits') restored.tooLate += rows.length - open.length
      onRows(rows.length)
    }
  }
  // A day's totals go in one write, as the first of them closes it.
  const totals = parquetFile(fileOf(folder, 'totals'))
  for (const { day } of await select(bench.connection, sql`SELECT DISTINCT day FROM ${totals}`, days)) {
    const rows = await select(bench.connection, sql`SELECT * FROM ${totals} WHERE day = ${date(day)}`, TABLES.totals)
    await store.writeTotals(await totalsToAdd(store, day, rows, closed.has(day)))
    onRows(rows.length)
  }
  return restored
}
