import { existsSync } from 'node:fs'
import type { DuckDBConnection } from '@duckdb/node-api'
import pLimit from 'p-limit'
import { createCalendar } from '../../calendar'
import { sift } from '../sift'
import { all, date, identifier, join, sql } from '../sql'
import { QUERY_TIMEOUT_MS, tooSlow, type Store } from '../store'
import { countRows, RAW_TABLES, TABLES } from '../tables'
import { IS_OPEN_DAY, newlySeen, rawCounters } from '../views'
import { append } from './append'
import { openDatabase, readClosedDays, readErasures, type Database, type DatabaseOptions } from './database'
import { watchDisk } from './disk'
import { deleteEvents, presenceOf, rebuildPresence } from './presence'
import { execute, select, selectInChunks, transact } from './statements'

/** Each read holds one of Node's four worker threads, and a write must always find one free. */
const MAX_READS_AT_ONCE = 2

export interface DuckDbOptions extends DatabaseOptions {
  minFreeDiskMb: number
}

export async function openDuckDb(options: DuckDbOptions): Promise<Store> {
  const isNew = !existsSync(options.file)
  const disk = watchDisk(options.file, options.minFreeDiskMb)
  let database: Database | undefined = await openDatabase(options, disk)
  const { timeZone } = database
  let isSuspect = false
  /** While it is set, no read begins. */
  let isExclusive = false
  let hasWriteFailed = false
  let hasUnreclaimedRows = false
  const calendar = createCalendar(timeZone)
  const inTurn = pLimit(1)
  const amongReads = pLimit(MAX_READS_AT_ONCE)
  const reads = new Set<Promise<unknown>>()
  const closing = new AbortController()

  async function closeDatabase(): Promise<void> {
    const current = database
    database = undefined
    // A connection that is left open keeps the file open, and two instances on one file would corrupt it.
    await Promise.allSettled(reads)
    await current?.close()
  }

  /** DuckDB undoes a failed commit, but after a failed checkpoint it refuses everything until it is opened again. */
  async function recover(): Promise<Database> {
    closing.signal.throwIfAborted()
    if (isSuspect) await database?.writer.run('SELECT 1').catch(closeDatabase)
    isSuspect = false
    return (database ??= await openDatabase(options, disk))
  }

  function change<Result>(work: (database: Database) => Promise<Result>): Promise<Result> {
    return inTurn(async () => {
      const current = await recover()
      try {
        return await work(current)
      } catch (error) {
        isSuspect = true
        throw error
      }
    })
  }

  /** For what cannot wait for room: deleting, erasing and revoking. */
  function changeUrgently(work: (database: Database) => Promise<void>): Promise<void> {
    return change((current) => disk.withReserve(current.writer, () => work(current)))
  }

  function read<Result>(
    work: (connection: DuckDBConnection, stopTimer: () => void) => Promise<Result>,
    timeoutMs?: number,
  ): Promise<Result> {
    return amongReads(async () => {
      while (!database || isSuspect || isExclusive) await inTurn(recover)
      const result = database.instance.connect().then(async (connection) => {
        const interrupt = (): void => connection.interrupt()
        let timeout: Error | undefined
        // It repeats, as DuckDB forgets an interruption that comes before the statement has begun.
        const timer = timeoutMs
          ? setInterval(() => {
              timeout = tooSlow(timeoutMs)
              interrupt()
            }, timeoutMs)
          : undefined
        closing.signal.addEventListener('abort', interrupt)
        try {
          return await work(connection, () => clearInterval(timer))
        } catch (error) {
          throw timeout ?? error
        } finally {
          clearInterval(timer)
          closing.signal.removeEventListener('abort', interrupt)
          connection.closeSync()
        }
      })
      reads.add(result)
      return result.finally(() => reads.delete(result))
    })
  }

  async function reclaim(current: Database): Promise<void> {
    hasUnreclaimedRows = false
    isExclusive = true
    try {
      await Promise.allSettled([...reads, current.keys.settled()])
      await disk.reclaim(current.writer)
    } finally {
      isExclusive = false
    }
  }

  /** A checkpoint needs room of its own, so writes stop before the disk is quite full. */
  async function checkDisk(): Promise<void> {
    if (await disk.isRoomy()) return
    if (hasUnreclaimedRows) await changeUrgently(reclaim)
    await change(({ writer }) => disk.requireRoom(writer))
  }

  /** Deleted rows take up as much room as before until they are reclaimed, which waits until room is short. */
  async function deleting(work: (database: Database, isRoomy: boolean) => Promise<void>): Promise<void> {
    const wasRoomy = await disk.isRoomy()
    await changeUrgently(async (current) => {
      current.keys.noteDeletion()
      await work(current, wasRoomy)
      hasUnreclaimedRows = true
      if (!wasRoomy) await reclaim(current)
    })
  }

  return {
    dialect: 'duckdb',
    isNew,
    timeZone,
    query: (statement, columns, timeoutMs = QUERY_TIMEOUT_MS) =>
      read((connection) => select(connection, statement, columns), timeoutMs),
    stream: (statement, columns, onRows) =>
      read(async (connection, stopTimer) => {
        for await (const rows of selectInChunks(connection, statement, columns)) {
          // From here on the pace is the reader's.
          stopTimer()
          await onRows(rows)
        }
      }, QUERY_TIMEOUT_MS),
    async write(rows) {
      await checkDisk()
      return change(async ({ writer, keys, closedDays, erasures }) => {
        const ts = Date.now()
        const { fresh, written } = await sift(
          rows,
          { findStored: keys.findStored, closedDays, erasures },
          { ts, day: calendar(ts).day },
        )
        if (!countRows(fresh)) return written
        const commit = transact(writer, async () => {
          for (const table of RAW_TABLES) await append(writer, table, fresh[table])
          await append(writer, 'presence', presenceOf(fresh.events))
        })
        await keys.noting(fresh, commit).catch((error) => {
          hasWriteFailed = true
          throw error
        })
        return written
      })
    },
    writeTotals: (rows) =>
      change(async (current) => {
        await transact(current.writer, () => append(current.writer, 'totals', rows))
        current.closedDays = await readClosedDays(current.writer)
      }),
    closeDaysBefore: (day) =>
      deleting(async (current, isRoomy) => {
        const { writer } = current
        const isOld = sql`day < ${date(day)}`
        await transact(writer, async () => {
          await execute(writer, sql`INSERT INTO first_seen ${newlySeen(isOld)}`)
          await execute(writer, sql`INSERT INTO totals ${rawCounters(all(isOld, IS_OPEN_DAY))}`)
          for (const table of [...RAW_TABLES, 'presence']) {
            await execute(writer, sql`DELETE FROM ${identifier(table)} WHERE ${isOld}`)
          }
        })
        current.closedDays = await readClosedDays(writer)
        if (isRoomy) await rebuildPresence(writer)
      }),
    put: (table, rows) =>
      changeUrgently(async (current) => {
        const { writer } = current
        const name = identifier(table)
        // A file's part is known by its digest, which spares reading every map for each one that is pushed.
        const identity = join(
          Object.keys(TABLES[table])
            .filter((column) => column !== 'content')
            .map(identifier),
        )
        await transact(writer, async () => {
          await execute(writer, sql`CREATE TEMP TABLE offered AS FROM ${name} LIMIT 0`)
          await append(writer, table, rows, 'offered')
          await execute(
            writer,
            sql`INSERT INTO ${name} SELECT DISTINCT ON (${identity}) * FROM offered ANTI JOIN ${name} USING (${identity})`,
          )
          await execute(writer, sql`DROP TABLE offered`)
        })
        if (table === 'erasures') current.erasures = await readErasures(writer)
      }),
    remove: (table, where) =>
      deleting(({ writer }) =>
        table === 'events'
          ? deleteEvents(writer, where)
          : execute(writer, sql`DELETE FROM ${identifier(table)} WHERE ${where}`),
      ),
    dump: (dumps) =>
      read((connection) =>
        transact(connection, async () => {
          for (const { select: rows, file, hasLargeRows } of dumps) {
            const groups = hasLargeRows ? sql`, ROW_GROUP_SIZE 2048` : sql``
            await execute(connection, sql`COPY (${rows}) TO ${file} (FORMAT parquet, COMPRESSION zstd${groups})`)
          }
        }),
      ),
    getMeta: (name) => change(({ meta }) => meta.get(name)),
    setMeta: (name, value) => change(({ meta }) => meta.set(name, value)),
    async check() {
      await checkDisk()
      if (isSuspect || !database) await inTurn(recover)
      if (!hasWriteFailed) return
      // A quota or a failing disk shows only in a write, and a collector that is called unwell may be sent none.
      await change(async ({ meta }) => {
        await meta.set('last_check', String(Date.now()))
        hasWriteFailed = false
      })
    },
    close() {
      closing.abort(new Error('The store is closed'))
      return inTurn(closeDatabase)
    },
  }
}
