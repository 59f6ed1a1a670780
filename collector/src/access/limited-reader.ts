// Every query that a request makes goes through here, so a report cannot forget a token's limits.
import { identifier, join, perStore, render, sql, type Dialect, type Sql } from '../store/sql'
import type { Reader } from '../store/store'
import { TABLES, type Columns } from '../store/tables'
import { requirePower, type Access } from './access'

/** A query that gives one of these columns gives raw events, or says whose they are. */
export const PERSONAL_COLUMNS = ['user_id', 'device_id', 'session_id', 'raw', 'exact']

const DIALECTS: Dialect[] = ['duckdb', 'clickhouse']
const OPENING_WITH = /^\s*WITH\b/i

/** Gives each table's name to a subquery that has only these apps' rows, for the whole of the statement. */
function withinApps(statement: Sql, apps: string[], dialect: Dialect): Sql {
  const text = render(statement, dialect, () => '')
  const views = Object.entries(TABLES)
    .filter(([table]) => new RegExp(`\\b${table}\\b`).test(text))
    .map(([table, columns]) => {
      const name = identifier(table)
      const where = 'app_id' in columns ? sql`app_id IN ${apps}` : sql`1 = 0`
      // DuckDB would otherwise copy the whole of a table that the statement names twice.
      const inline = dialect === 'duckdb' ? sql`NOT MATERIALIZED` : sql``
      return sql`${name} AS ${inline} (SELECT * FROM ${name} WHERE ${where})`
    })
  if (!views.length) return statement
  const parts = [...statement.parts]
  const first = parts.findIndex((part) => typeof part !== 'string' || part.trim())
  const opening = parts[first]
  if (typeof opening === 'string') parts[first] = opening.replace(OPENING_WITH, ',')
  return sql`WITH ${join(views)} ${{ parts }}`
}

/** The store as a token may read it: other apps' rows are not there, and a query for what it may not see gets a 403. */
export function limitedReader(store: Reader, access: Access): Reader {
  function limit(statement: Sql, columns: Columns): Sql {
    requirePower(access, PERSONAL_COLUMNS.some((name) => name in columns) ? 'events' : 'reports')
    if (!access.apps.length) return statement
    const [duckdb, clickhouse] = DIALECTS.map((dialect) => withinApps(statement, access.apps, dialect))
    return perStore({ duckdb, clickhouse })
  }

  return {
    timeZone: store.timeZone,
    query: async (statement, columns, timeoutMs) => store.query(limit(statement, columns), columns, timeoutMs),
    stream: async (statement, columns, onRows) => store.stream(limit(statement, columns), columns, onRows),
  }
}
