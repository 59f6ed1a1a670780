import { createHash } from 'node:crypto'
import { createReadStream } from 'node:fs'
import { readdir } from 'node:fs/promises'
import { join } from 'node:path'
import { pipeline } from 'node:stream/promises'
import { canonicalZone } from '../calendar'
import { sweep } from '../erasure/sweep'
import { hasCode, UsageError } from '../errors'
import { makePrivateFolder } from '../folders'
import { readState, syncToDisk, writeState } from '../state-file'
import { select } from '../store/duckdb/statements'
import { createErasureFilter } from '../store/erasures'
import { date, identifier, sql } from '../store/sql'
import { CHORE_TIMEOUT_MS, type Store } from '../store/store'
import { noRows, RAW_TABLES, sideTablesOf, TABLES, type Row, type SideTable, type TableName } from '../store/tables'
import { counters } from '../store/views'
import { countParquetRows, parquetFile, readParquet, type Workbench } from './workbench'

const MANIFEST = 'backup.json'

/** It is written last, so a folder without it is a backup that did not finish. */
export interface Manifest {
  madeAt: string
  timeZone: string
  schemaVersion: number
  tables: Record<TableName, { rows: number; sha256: string }>
}

/** The raw tables come first: a day that is closed while they are copied is then whole in them or in the totals. */
function tablesOf(schemaVersion: number): TableName[] {
  return [...RAW_TABLES, 'totals', ...sideTablesOf(schemaVersion)]
}

const fileOf = (folder: string, table: TableName): string => join(folder, `${table}.parquet`)
const schemaVersionOf = async (store: Store): Promise<number> => Number(await store.getMeta('schema_version'))

async function sha256Of(file: string): Promise<string> {
  const hash = createHash('sha256')
  await pipeline(createReadStream(file), hash)
  return hash.digest('hex')
}

export async function prepareFolder(folder: string): Promise<void> {
  makePrivateFolder(folder)
  if ((await readdir(folder)).length)
    throw new UsageError(`${folder} is not empty. A backup needs a folder of its own.`)
}

/** With an earlier `version`, it writes the backup that a collector of that schema version would. */
export async function backUp(store: Store, bench: Workbench, folder: string, version?: number): Promise<Manifest> {
  const present = await schemaVersionOf(store)
  const schemaVersion = version ?? present
  if (schemaVersion > present)
    throw new UsageError(`--schema-version must be at most the store's, which is ${present}.`)
  const madeAt = new Date().toISOString()
  await store.dump(
    tablesOf(schemaVersion).map((table) => ({
      select: sql`SELECT * FROM ${identifier(table)}`,
      file: fileOf(folder, table),
      hasLargeRows: table === 'file_parts',
    })),
  )

  const tables = {} as Manifest['tables']
  for (const table of tablesOf(schemaVersion)) {
    const file = fileOf(folder, table)
    await syncToDisk(file)
    tables[table] = { rows: await countParquetRows(bench, file), sha256: await sha256Of(file) }
  }
  const manifest = { madeAt, timeZone: store.timeZone, schemaVersion, tables }
  await writeState(join(folder, MANIFEST), manifest)
  return manifest
}

/** Checks every file, so that a damaged backup is refused before any of it is restored. */
export async function readManifest(folder: string): Promise<Manifest> {
  const manifest = await readState<Manifest>(join(folder, MANIFEST))
  if (!manifest)
    throw new UsageError(`${folder} has no ${MANIFEST}, so it is not a backup, or one that did not finish.`)
  // A new store takes this zone, and keeps it.
  if (!canonicalZone(String(manifest.timeZone))) {
    throw new UsageError(`${join(folder, MANIFEST)} has no known time zone in "timeZone". Nothing was restored.`)
  }
  for (const table of tablesOf(manifest.schemaVersion)) {
    const file = fileOf(folder, table)
    const found = await sha256Of(file).catch((error) => (hasCode(error, 'ENOENT') ? 'none' : Promise.reject(error)))
    if (found !== manifest.tables?.[table]?.sha256)
      throw new UsageError(`${file} is missing or damaged. Nothing was restored.`)
  }
  return manifest
}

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
    for await (const rows of readParquet(bench, fileOf(folder, table), TABLES[table])) {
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
