import { createHash } from 'node:crypto'
import { createReadStream } from 'node:fs'
import { readdir } from 'node:fs/promises'
import { join } from 'node:path'
import { pipeline } from 'node:stream/promises'
import { canonicalZone } from '../calendar'
import { hasCode, UsageError } from '../errors'
import { makePrivateFolder } from '../folders'
import { readState, syncToDisk, writeState } from '../state-file'
import { identifier, sql } from '../store/sql'
import type { Store } from '../store/store'
import { RAW_TABLES, sideTablesOf, type TableName } from '../store/tables'
import { countParquetRows, type Workbench } from './workbench'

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

export const fileOf = (folder: string, table: TableName): string => join(folder, `${table}.parquet`)
export const schemaVersionOf = async (store: Store): Promise<number> => Number(await store.getMeta('schema_version'))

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
