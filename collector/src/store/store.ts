import { Refusal } from '../errors'
import type { Dialect, Sql } from './sql'
import type { Columns, RawTable, Row, RowOf, Rows, SideTable } from './tables'

export const QUERY_TIMEOUT_MS = 30_000
/** For housekeeping, which may have to read all there is. */
export const CHORE_TIMEOUT_MS = 6 * 3_600_000

/** The most keys for one `IN`, as ClickHouse takes 128 KB for a parameter. */
export const KEYS_AT_ONCE = 4_000

export function tooSlow(timeoutMs: number): Refusal {
  return new Refusal(
    504,
    `The query was stopped at its limit of ${timeoutMs / 1000} s. Ask for less, such as fewer days.`,
  )
}

export interface Written {
  added: Record<RawTable, number>
  /** Events and hits that were there already. */
  duplicates: number
  /** Events and hits for a closed day, which went to `rejected`. */
  tooLate: number
  /** Events that were left out, as an erasure covers them. */
  erased: number
  /** Those of them that show an erased user on a device, at a time that the erasure did not know of. */
  lateSignIns: Row<'events'>[]
}

export interface Reader {
  /** The zone in which days are cut. */
  readonly timeZone: string
  /** Runs one SELECT beside ingest, by default for at most `QUERY_TIMEOUT_MS`. `columns` names and types its result. */
  query<const C extends Columns>(statement: Sql, columns: C, timeoutMs?: number): Promise<RowOf<C>[]>
  /** For a result that may not fit in memory: it hands over one or more rows at a time, and waits for `onRows`. */
  stream<const C extends Columns>(
    statement: Sql,
    columns: C,
    onRows: (rows: RowOf<C>[]) => Promise<void>,
  ): Promise<void>
}

export interface Dump {
  select: Sql
  /** An absolute path. */
  file: string
  /** A Parquet file is written a group of rows at a time, and the usual group of these would not fit in memory. */
  hasLargeRows?: boolean
}

/** Arguments and results are plain JSON, so that a command can use the store that a running server holds. */
export interface Store extends Reader {
  readonly dialect: Dialect
  /** Whether opening it made it. */
  readonly isNew: boolean
  /** Adds the rows that are not there yet, and resolves once they are durable. */
  write(rows: Rows): Promise<Written>
  /** Closes days with these totals, as a restore does. */
  writeTotals(rows: Row<'totals'>[]): Promise<void>
  /** Closes every day before `day`: keeps its counters in `totals` and deletes its raw rows. */
  closeDaysBefore(day: string): Promise<void>
  /** Adds rows to a side table. One that is there already, equal in every column, is not added again. */
  put<Table extends SideTable>(table: Table, rows: Row<Table>[]): Promise<void>
  remove(table: RawTable | SideTable, where: Sql): Promise<void>
  /** Writes the results of queries to Parquet files, with no time limit. On DuckDB they all see one moment. */
  dump(dumps: Dump[]): Promise<void>
  getMeta(name: string): Promise<string | undefined>
  setMeta(name: string, value: string): Promise<void>
  /** Resolves when the store could take a write. */
  check(): Promise<void>
  close(): Promise<void>
}
