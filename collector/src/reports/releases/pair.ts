// The two versions' events, in the terms that the test takes them in.
import type { Earlier } from '../../../../src/plan/release'
import { join, sql, type Sql } from '../../store/sql'
import { inScope, type Question } from '../scope'
import type { Sides } from './contract'
import { addTo, DEVICE_GROUPS, type Cell, type Tally } from './evidence'

export interface Pair {
  question: Question
  /** The conditions for either version's events, and for each one's. */
  inEither: Sql
  isOf: Sides<Sql>
  /** Selects `CELL_COLUMNS`. */
  cell: Sql
}

export const CELL_COLUMNS = { platform: 'text', is_now: 'number', device_group: 'number' } as const
export const BY_CELL = sql`platform, is_now, device_group`

export interface CellRow {
  platform: string
  is_now: number
  device_group: number
}

export function pairOf(question: Question, appVersion: string, { against, againstOn }: Earlier): Pair {
  // Events that name no version are no release.
  const isOf = (version: string): Sql => (version ? sql`app_version = ${version}` : sql`1 = 0`)
  const others = Object.entries(againstOn).map(([platform, version]) => sql`WHEN ${platform} THEN ${version}`)
  const before = others.length
    ? sql`app_version = CASE platform ${join(others, sql` `)} ELSE ${against} END`
    : isOf(against)
  const now = isOf(appVersion)
  return {
    question,
    inEither: sql`${inScope(question.scope)} AND (${before} OR ${now})`,
    isOf: { before, now },
    cell: sql`platform, CASE WHEN ${now} THEN 1 ELSE 0 END AS is_now, device_key % ${DEVICE_GROUPS} AS device_group`,
  }
}

export function cellOf({ platform, is_now, device_group }: CellRow): Cell {
  return { platform, side: is_now ? 'now' : 'before', group: device_group }
}

export function tallyOf<Row extends CellRow>(rows: Row[], countOf: (row: Row) => number): Tally {
  return rows.reduce<Tally>((tally, row) => addTo(tally, cellOf(row), countOf(row)), new Map())
}

export async function countSessions({ question, inEither, cell }: Pair): Promise<Tally> {
  const rows = await question.store.query(
    sql`SELECT ${cell}, count(DISTINCT session_key) AS n FROM events WHERE ${inEither} GROUP BY ${BY_CELL}`,
    { ...CELL_COLUMNS, n: 'number' },
  )
  return tallyOf(rows, ({ n }) => n)
}
