import { DuckDBInstance, type DuckDBConnection } from '@duckdb/node-api'
import { messageOf, UsageError } from '../../errors'
import { createErasureFilter, type ErasureFilter } from '../erasures'
import { migrate, settleTimeZone, type Meta } from '../migrate'
import { sql } from '../sql'
import { TABLES } from '../tables'
import type { Disk } from './disk'
import { startKeyIndex, type KeyIndex } from './key-index'
import { MIGRATIONS } from './migrations'
import { isPresenceWhole, rebuildPresence } from './presence'
import { duckDbSettings } from './settings'
import { execute, select, transact } from './statements'

export class InUseError extends UsageError {}

export interface DatabaseOptions {
  file: string
  memoryMb: number
  timeZone?: string
}

export interface Database {
  instance: DuckDBInstance
  /** The one connection that changes anything. */
  writer: DuckDBConnection
  keys: KeyIndex
  meta: Meta
  timeZone: string
  closedDays: Set<string>
  erasures: ErasureFilter
  close(): Promise<void>
}

export async function readClosedDays(connection: DuckDBConnection): Promise<Set<string>> {
  const rows = await select(connection, sql`SELECT DISTINCT day FROM totals`, { day: 'day' })
  return new Set(rows.map((row) => row.day))
}

export async function readErasures(connection: DuckDBConnection): Promise<ErasureFilter> {
  return createErasureFilter(await select(connection, sql`SELECT * FROM erasures`, TABLES.erasures))
}

async function openInstance({ file, memoryMb }: DatabaseOptions): Promise<DuckDBInstance> {
  try {
    return await DuckDBInstance.create(file, {
      ...duckDbSettings(memoryMb),
      // Each checkpoint compresses the newest rows again, and the default of 16 MB makes one for every 50,000 events.
      checkpoint_threshold: '64MiB',
    })
  } catch (error) {
    if (/lock on file|used by another process/i.test(messageOf(error))) {
      throw new InUseError(`${file} is in use by another process. One at a time can hold a data folder.`)
    }
    throw new UsageError(`Could not open ${file}: ${messageOf(error)}`)
  }
}

export async function openDatabase(options: DatabaseOptions, disk: Disk): Promise<Database> {
  const instance = await openInstance(options)
  const writer = await instance.connect()
  const meta: Meta = {
    get: async (name) =>
      (await select(writer, sql`SELECT "value" FROM meta WHERE name = ${name}`, { value: 'text' }))[0]?.value,
    set: (name, value) => execute(writer, sql`INSERT OR REPLACE INTO meta VALUES (${name}, ${value})`),
  }

  function release(): void {
    writer.closeSync()
    instance.closeSync()
  }

  try {
    await writer.run('CREATE TABLE IF NOT EXISTS meta (name VARCHAR PRIMARY KEY, "value" VARCHAR)')
    await disk.withReserve(writer, () =>
      migrate(meta, MIGRATIONS, (migration, version) =>
        transact(writer, async () => {
          await writer.run(migration)
          await meta.set('schema_version', String(version))
        }),
      ),
    )
    if (!(await isPresenceWhole(writer))) await disk.withReserve(writer, () => rebuildPresence(writer))
    const timeZone = await settleTimeZone(meta, options.timeZone)
    const closedDays = await readClosedDays(writer)
    const erasures = await readErasures(writer)
    const keys = startKeyIndex(instance, writer)
    async function close(): Promise<void> {
      await keys.stop()
      // Closing makes a checkpoint. A database that has failed takes no statement, and makes none.
      await disk.limitMerges(writer).catch(() => {})
      release()
    }
    return { instance, writer, keys, meta, timeZone, closedDays, erasures, close }
  } catch (error) {
    release()
    throw error
  }
}
