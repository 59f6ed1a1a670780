import { mkdtemp } from 'node:fs/promises'
import { tmpdir } from 'node:os'
import { dirname, join } from 'node:path'
import { DuckDBInstance, type DuckDBConnection } from '@duckdb/node-api'
import { UsageError } from '../errors'
import { removingAfter } from '../folders'
import { duckDbSettings } from '../store/duckdb/settings'
import { bind, select } from '../store/duckdb/statements'
import { all, sql, type Sql } from '../store/sql'
import { typeRows, type Columns, type RowOf } from '../store/tables'

export interface Workbench {
  /** A temporary folder. */
  folder: string
  connection: DuckDBConnection
}

/**
 * An empty DuckDB in which a command reads, sorts and converts Parquet files, sparing the store that work. Its folder
 * is in `destination`, where the result goes, unless TMPDIR is set: the system's may be on the disk that is full.
 */
export async function withWorkbench<Result>(
  memoryMb: number,
  work: (bench: Workbench) => Promise<Result>,
  destination?: string,
): Promise<Result> {
  const folder = await mkdtemp(join(process.env.TMPDIR || !destination ? tmpdir() : destination, 'tapmark-'))
  return removingAfter(folder, async () => {
    const instance = await DuckDBInstance.create(':memory:', {
      ...duckDbSettings(memoryMb),
      temp_directory: join(folder, 'spill'),
    })
    const connection = await instance.connect()
    try {
      return await work({ folder, connection })
    } finally {
      connection.closeSync()
      instance.closeSync()
    }
  })
}

/**
 * One file's rows, for a FROM. Left to itself, DuckDB reads the path as a pattern, and takes a folder named like
 * `day=2026-12-21` for the value of that column in every row.
 */
export function parquetFile(file: string): Sql {
  return sql`read_parquet(${file.replace(/[*?[]/g, '[$&]')}, hive_partitioning = false)`
}

export async function countParquetRows({ connection }: Workbench, file: string, where?: Sql): Promise<number> {
  const counting = sql`SELECT count(*) AS n FROM ${parquetFile(file)} WHERE ${all(where)}`
  return (await select(connection, counting, { n: 'number' }))[0].n
}

/** A Parquet file's rows, some at a time. */
export async function* readParquet<const C extends Columns>(
  bench: Workbench,
  file: string,
  columns: C,
  { where, order }: { where?: Sql; order?: Sql } = {},
): AsyncIterable<RowOf<C>[]> {
  let unread = await countParquetRows(bench, file, where)
  const result = await bench.connection.stream(
    ...bind(sql`SELECT * FROM ${parquetFile(file)} WHERE ${all(where)} ${order ? sql`ORDER BY ${order}` : sql``}`),
  )
  const names = result.columnNames()
  for await (const chunk of result) {
    unread -= chunk.rowCount
    yield typeRows(chunk.getRowObjects(names), columns)
  }
  // The driver ends a failed stream as if it were whole.
  if (unread)
    throw new UsageError(
      `Reading stopped ${unread} rows short. Give a higher --memory-mb, or free space in ${dirname(bench.folder)}.`,
    )
}
