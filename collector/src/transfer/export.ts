import { createReadStream } from 'node:fs'
import { join as joinPath } from 'node:path'
import type { Writable } from 'node:stream'
import { pipeline } from 'node:stream/promises'
import { stringify } from 'csv-stringify/sync'
import { execute } from '../store/duckdb/statements'
import { eventOf } from '../store/event-row'
import { identifier, join, sql, type Sql } from '../store/sql'
import type { Store } from '../store/store'
import { TABLES, type Columns, type Row } from '../store/tables'
import { counters } from '../store/views'
import { countParquetRows, parquetFile, readParquet, type Workbench } from './workbench'

export const EXPORT_TABLES = ['events', 'hits', 'counters', 'rejected'] as const
export const EXPORT_FORMATS = ['csv', 'ndjson', 'parquet'] as const

const INTERNAL_COLUMNS = ['id_key', 'device_key', 'session_key', 'numeric_sns', 'exact']
const ORDER = {
  events: sql`ts, seq, id`,
  hits: sql`ts, id`,
  counters: sql`day, app_id, env, event, "key", "value"`,
  rejected: sql`ts, id_key`,
}
/** Without it, Excel reads Chinese text in the system's code page. */
const BYTE_ORDER_MARK = '\ufeff'
/** A spreadsheet runs a cell that starts with one of these, in some cases even after blanks. */
const FORMULA = /^[\t\r]|^\s*[=+\-@＝＋－＠]/

export interface Export {
  table: (typeof EXPORT_TABLES)[number]
  format: (typeof EXPORT_FORMATS)[number]
  /** On `day` and `app_id`. */
  where: Sql
}

type AnyRow = Record<string, string | number | null>

/** All text is quoted: where the list separator is `;`, a bare cell could be cut in two, with a formula second. */
function toCsv(records: unknown[][]): string {
  const string = (text: string): string => (FORMULA.test(text) ? `'${text}` : text)
  return stringify(records, { quoted_string: true, record_delimiter: 'windows', cast: { string } })
}

/** Writes the rows oldest first, and returns how many there were. */
export async function exportRows(store: Store, bench: Workbench, job: Export, output: Writable): Promise<number> {
  const { table, format, where } = job
  const columns: Columns = TABLES[table === 'counters' ? 'totals' : table]
  const shown = Object.keys(columns).filter((name) => !INTERNAL_COLUMNS.includes(name))
  const cell = (row: AnyRow, name: string): unknown => (name === 'ts' ? new Date(row.ts!).toISOString() : row[name])

  const file = joinPath(bench.folder, 'dump.parquet')
  const source = table === 'counters' ? sql`${counters(where)} AS leaves` : sql`${identifier(table)} WHERE ${where}`
  await store.dump([{ select: sql`SELECT * FROM ${source}`, file }])
  const sorted = sql`FROM ${parquetFile(file)} ORDER BY ${ORDER[table]}`

  async function* text(): AsyncIterable<string> {
    if (format === 'csv') yield BYTE_ORDER_MARK + toCsv([shown])
    const toObject = (row: AnyRow): object =>
      table === 'events'
        ? eventOf(row as Row<'events'>)
        : Object.fromEntries(shown.map((name) => [name, cell(row, name)]))
    for await (const rows of readParquet(bench, file, columns, { order: ORDER[table] }) as AsyncIterable<AnyRow[]>) {
      yield format === 'csv'
        ? toCsv(rows.map((row) => shown.map((name) => cell(row, name))))
        : rows.map((row) => `${JSON.stringify(toObject(row))}\n`).join('')
    }
  }

  if (format === 'parquet') {
    const result = joinPath(bench.folder, 'export.parquet')
    const list = join(shown.map((name) => (name === 'ts' ? sql`epoch_ms(ts) AS ts` : identifier(name))))
    await execute(
      bench.connection,
      sql`COPY (SELECT ${list} ${sorted}) TO ${result} (FORMAT parquet, COMPRESSION zstd)`,
    )
    await pipeline(createReadStream(result), output)
  } else await pipeline(text(), output)
  return countParquetRows(bench, file)
}
