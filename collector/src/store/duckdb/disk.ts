// How much room a DuckDB store has, and how it gets some back.
import { randomBytes } from 'node:crypto'
import { rm, stat, statfs, writeFile } from 'node:fs/promises'
import { dirname, join } from 'node:path'
import type { DuckDBConnection } from '@duckdb/node-api'
import { UsageError } from '../../errors'
import { identifier, sql } from '../sql'
import { RAW_TABLES } from '../tables'
import { execute, select } from './statements'

const MB = 2 ** 20
/** With less, whatever the file has to spare, a commit may not fit in the write-ahead log. */
const LEAST_FREE_BYTES = 2 * MB
const RESERVE_BYTES = 16 * MB
/** DuckDB keeps rows in groups of this many. A checkpoint drops the groups that are all deleted, and merges small ones. */
const GROUP_ROWS = 122_880
const MOST_GROUPS_FROM_A_MERGE = 3
/** DuckDB's default. */
const MOST_MERGES = 100

export interface Disk {
  /** Whether the disk alone has room, which is quick to ask and nearly always so. */
  isRoomy(): Promise<boolean>
  /** Throws unless a write fits, counting the blocks that deletions have freed inside the file. */
  requireRoom(writer: DuckDBConnection): Promise<void>
  /** Keeps the next checkpoints to the merges that fit. One that runs out of room leaves the file larger for good. */
  limitMerges(writer: DuckDBConnection): Promise<void>
  /** Makes the blocks of deleted rows free. No read may be under way, as it could still need them. */
  reclaim(writer: DuckDBConnection): Promise<void>
  /** Deleting takes room too, so a file holds some back. On a full disk, `work` has that room while it runs. */
  withReserve<Result>(writer: DuckDBConnection, work: () => Promise<Result>): Promise<Result>
}

async function sizeOf(file: string): Promise<number> {
  return (await stat(file).catch(() => ({ size: 0 }))).size
}

export function watchDisk(file: string, minFreeMb: number): Disk {
  const reserve = join(dirname(file), 'reserve')
  const minFree = Math.max(minFreeMb * MB, LEAST_FREE_BYTES)

  async function measure(): Promise<{ free: number; logged: number }> {
    const [{ bavail, bsize }, logged] = await Promise.all([statfs(dirname(file)), sizeOf(`${file}.wal`)])
    return { free: bavail * bsize, logged }
  }

  /** `rowsThatFit` is how many more rows of the store's average size a checkpoint could write. */
  async function survey(
    writer: DuckDBConnection,
  ): Promise<Record<'free' | 'logged' | 'reusable' | 'rowsThatFit', number>> {
    const { free, logged } = await measure()
    const [{ reusable, used, held }] = await select(
      writer,
      sql`SELECT sum(free_blocks * block_size) AS reusable, sum(used_blocks * block_size) AS used,
            (SELECT sum(estimated_size) FROM duckdb_tables()) AS held FROM pragma_database_size()`,
      { reusable: 'number', used: 'number', held: 'number' },
    )
    const spare = Math.max(0, free + reusable - logged - LEAST_FREE_BYTES)
    return { free, logged, reusable, rowsThatFit: (spare * held) / Math.max(1, used + logged) }
  }

  async function limitMerges(writer: DuckDBConnection): Promise<void> {
    const merges = Math.floor((await survey(writer)).rowsThatFit / (MOST_GROUPS_FROM_A_MERGE * GROUP_ROWS))
    await writer.run(`SET max_vacuum_tasks = ${Math.min(merges, MOST_MERGES)}`)
  }

  async function checkpoint(writer: DuckDBConnection): Promise<void> {
    await limitMerges(writer)
    await writer.run('CHECKPOINT; RESET max_vacuum_tasks')
  }

  /** What was lent is taken back, unless the file now has as much to spare: writes then need the disk for their log. */
  async function setAside(lent: number, writer: DuckDBConnection): Promise<void> {
    const { free } = await measure()
    const isNeeded = lent && (await survey(writer)).reusable < lent
    const ample = free >= minFree + RESERVE_BYTES ? Math.min(RESERVE_BYTES, free / 4) : 0
    const bytes = Math.floor(isNeeded ? Math.min(lent, free - MB) : ample)
    // A file system that compresses would set nothing aside for zeros.
    if (bytes > 0) await writeFile(reserve, randomBytes(bytes))
  }

  return {
    limitMerges,
    async isRoomy() {
      const { free, logged } = await measure()
      return free >= minFree && free >= 2 * logged
    },
    async requireRoom(writer) {
      let room = await survey(writer)
      // A checkpoint needs about as much room as the log that it empties, so it is made while there still is.
      if (room.free < 2 * room.logged && room.free + room.reusable >= room.logged) {
        await checkpoint(writer)
        room = await survey(writer)
      }
      const described = `The disk has ${Math.floor(room.free / MB)} MB free`
      if (room.free < LEAST_FREE_BYTES) throw new UsageError(`${described}, too little for a write`)
      if (room.free + room.reusable < minFree) {
        const inFile = room.reusable >= MB ? ` and the store's file ${Math.floor(room.reusable / MB)} MB` : ''
        throw new UsageError(`${described}${inFile}, under the ${minFreeMb} MB of --min-free-disk-mb`)
      }
    },
    async reclaim(writer) {
      await checkpoint(writer)
      // A few late events keep a whole group of old ones, and a table's only group is never merged.
      for (const table of [...RAW_TABLES, 'presence']) {
        const name = identifier(table)
        const [{ kept, held }] = await select(
          writer,
          sql`SELECT (SELECT count(*) FROM ${name}) AS kept, estimated_size AS held FROM duckdb_tables()
              WHERE table_name = ${table}`,
          { kept: 'number', held: 'number' },
        )
        // The copy is in the write-ahead log and the file at once.
        const most = Math.min(held * 0.9, MOST_GROUPS_FROM_A_MERGE * GROUP_ROWS, (await survey(writer)).rowsThatFit / 2)
        if (kept < most) await execute(writer, sql`CREATE OR REPLACE TABLE ${name} AS FROM ${name}`)
        // Each checkpoint's merges make room for more in the next.
        await checkpoint(writer)
      }
    },
    async withReserve(writer, work) {
      const [{ free, logged }, kept] = await Promise.all([measure(), sizeOf(reserve)])
      const lent = free < RESERVE_BYTES + logged ? kept : 0
      if (lent) await rm(reserve)
      try {
        return await work()
      } finally {
        if (lent || !kept) await setAside(lent, writer).catch(() => rm(reserve, { force: true }))
      }
    },
  }
}
