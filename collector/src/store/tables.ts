// The tables, which but for `presence` have the same names and columns on both stores.
// Absent text is '', never NULL.
// A column's position here is its position in the table, so a migration adds columns at the end.

type ColumnKind = 'text' | 'text?' | 'number' | 'number?' | 'day'

/** Two rows of a table are the same row when `id_key`, `id` and `time` are equal. */
const COMMON = {
  /** A 53-bit hash of whatever identifies the row. */
  id_key: 'number',
  id: 'text',
  /** Epoch ms as the sender stated it, so the same on every retry. */
  time: 'number',
  /** Epoch ms, corrected for a wrong clock. Reports use this, `day` and `hour`. */
  ts: 'number',
  /** The day of `ts` in the store's time zone. A filter on it skips the other days' data. */
  day: 'day',
  app_id: 'text',
} as const

export const TABLES = {
  events: {
    ...COMMON,
    hour: 'number',
    seq: 'number',
    type: 'text',
    name: 'text',
    env: 'text',
    app_version: 'text',
    platform: 'text',
    device_id: 'text',
    user_id: 'text',
    session_id: 'text',
    /** Hashes of the device's and the session's id: numbers are quicker to group and count than text. */
    device_key: 'number',
    session_key: 'number',
    path: 'text',
    page_sn: 'text',
    title: 'text',
    referrer: 'text',
    element: 'text',
    ele_sn: 'text',
    /** Bit 1 is set when `pageSn` was a number, and bit 2 when `eleSn` was. */
    numeric_sns: 'number',
    duration_ms: 'number?',
    /** JSON objects. `query` is '' when the event has none. */
    device: 'text',
    query: 'text',
    props: 'text',
    /** JSON of the fields that their columns cannot hold: empty text, NULs and lone surrogates. Mostly ''. */
    exact: 'text',
  },
  /** DuckDB's summary of `events`: see `duckdb/presence.ts`. */
  presence: {
    app_id: 'text',
    device_key: 'number',
    user_id: 'text',
    day: 'day',
    ts: 'number',
    seq: 'number',
    n: 'number',
  },
  /** Requests for the pixel. */
  hits: { ...COMMON, env: 'text', event: 'text', key: 'text', value: 'text' },
  /** What was kept aside. `raw` is the start of what arrived. */
  rejected: { ...COMMON, device_id: 'text', user_id: 'text', reason: 'text', raw: 'text' },
  /** A device's running `total` of events dropped for a reason since `time`. */
  drop_reports: { ...COMMON, device_id: 'text', reason: 'text', total: 'number' },
  /** The counters of closed days, whose events and hits have been deleted. */
  totals: { day: 'day', app_id: 'text', env: 'text', event: 'text', key: 'text', value: 'text', total: 'number' },
  /**
   * What `erase` has deleted, so that it stays out. By `kind`, `digest` is the SHA-256 of a `user`'s or a `device`'s id,
   * a `row`'s `id_key` (in `first_seen`, its `device_key`), a `session`'s key, or the `device_key` of a `period`.
   * Only the last two have the bounds, which are those of the events that went.
   */
  erasures: {
    kind: 'text',
    digest: 'text',
    /** '' for every app. */
    app_id: 'text',
    erased_at: 'number',
    after_time: 'number',
    after_seq: 'number',
    until_time: 'number',
    until_seq: 'number',
  },
  /** Named tokens. `apps` is a JSON list. A revoked token has a second row, whose `revoked_at` is not 0. */
  tokens: { digest: 'text', name: 'text', role: 'text', apps: 'text', made_at: 'number', revoked_at: 'number' },
  /**
   * Who was seen on the closed days: each user's first event on each device, and a device's very first if it had no user.
   * Those of open days are read from `events`.
   */
  first_seen: { app_id: 'text', device_id: 'text', device_key: 'number', user_id: 'text', ts: 'number', day: 'day' },
  /**
   * The plans and source maps that were pushed. Of rows that differ only in the last three columns, the latest counts.
   * `platform` is '' for any, and `bytes` is the unpacked size.
   */
  release_files: {
    app_id: 'text',
    app_version: 'text',
    platform: 'text',
    kind: 'text',
    name: 'text',
    digest: 'text',
    bytes: 'number',
    pushed_at: 'number',
  },
  /** Those files, gzipped and cut into `parts` pieces of base64. `digest` is the SHA-256 of the gzip. */
  file_parts: { app_id: 'text', digest: 'text', part: 'number', parts: 'number', content: 'text' },
  /** What the webhook has been told, as hashes. */
  notices: { app_id: 'text', app_version: 'text', digest: 'text' },
} as const satisfies Record<string, Record<string, ColumnKind>>

export type TableName = keyof typeof TABLES

export const RAW_TABLES = ['events', 'hits', 'rejected', 'drop_reports'] as const
export type RawTable = (typeof RAW_TABLES)[number]

/**
 * The tables that are not kept by day and are written with `put`, each with the schema version that brought it.
 * A backup holds them all.
 */
export const SIDE_TABLES = {
  erasures: 2,
  tokens: 2,
  first_seen: 2,
  release_files: 3,
  file_parts: 3,
  notices: 3,
} as const satisfies Partial<Record<TableName, number>>
export type SideTable = keyof typeof SIDE_TABLES

export function sideTablesOf(schemaVersion: number): SideTable[] {
  return (Object.keys(SIDE_TABLES) as SideTable[]).filter((table) => SIDE_TABLES[table] <= schemaVersion)
}

export type Columns = Record<string, ColumnKind>

export type RowOf<C extends Columns> = {
  -readonly [Name in keyof C]: C[Name] extends 'number'
    ? number
    : C[Name] extends 'number?'
      ? number | null
      : C[Name] extends 'text?'
        ? string | null
        : string
}

export type Row<Table extends TableName> = RowOf<(typeof TABLES)[Table]>
export type RawRow = RowOf<typeof COMMON>
export type Rows = { [Table in RawTable]: Row<Table>[] }

export function noRows(): Rows {
  return { events: [], hits: [], rejected: [], drop_reports: [] }
}

export function addRows(target: Rows, source: Rows): void {
  for (const table of RAW_TABLES) for (const row of source[table]) (target[table] as RawRow[]).push(row)
}

export function countRows(rows: Rows): number {
  return RAW_TABLES.reduce((sum, table) => sum + rows[table].length, 0)
}

/** The stores disagree on how they hand back large integers and dates. This gives both the stated types. */
export function typeRows<C extends Columns>(rows: Record<string, unknown>[], columns: C): RowOf<C>[] {
  const kinds = Object.entries(columns)
  return rows.map((row) => {
    const typed: Record<string, unknown> = {}
    for (const [name, kind] of kinds) {
      const value = row[name]
      if (value === undefined) throw new Error(`The query gave no column "${name}"`)
      if (kind === 'text' || kind === 'day') typed[name] = String(value ?? '')
      else if (kind === 'text?') typed[name] = value === null ? null : String(value)
      else if (value === null || Number.isNaN(Number(value))) typed[name] = kind === 'number' ? 0 : null
      else typed[name] = Number(value)
    }
    return typed as RowOf<C>
  })
}
