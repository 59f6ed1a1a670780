import type { ErasureFilter } from './erasures'
import { noRows, RAW_TABLES, type RawRow, type RawTable, type Row, type Rows } from './tables'
import type { Written } from './store'

export const IDENTITY = { id_key: 'number', id: 'text', time: 'number' } as const
export type Identity = Pick<RawRow, keyof typeof IDENTITY>

/** Finds those of `rows` that a table holds. It may return others too. */
export type FindStored = (table: RawTable, rows: RawRow[]) => Promise<Identity[]>

export interface Sieve {
  findStored: FindStored
  closedDays: ReadonlySet<string>
  erasures: ErasureFilter
}

/** `add` returns false for a row that is in the set. */
export function createIdentitySet(rows: Identity[] = []): { add(row: Identity): boolean } {
  const byKey = new Map<number, Identity>()
  const collided = new Set<string>()

  function add(row: Identity): boolean {
    const first = byKey.get(row.id_key)
    if (!first) return !!byKey.set(row.id_key, row)
    if (first.time === row.time && first.id === row.id) return false
    const whole = `${row.id_key} ${row.time} ${row.id}`
    return !collided.has(whole) && !!collided.add(whole)
  }

  rows.forEach(add)
  return { add }
}

/** With a closed day's rows gone, a late row cannot be told from a repeat, and counting it could count it twice. */
function tooLate(row: RawRow & Partial<Row<'events'>>, now: Pick<RawRow, 'ts' | 'day'>): Row<'rejected'> {
  return {
    id_key: row.id_key,
    id: row.id,
    time: row.time,
    ...now,
    app_id: row.app_id,
    device_id: row.device_id ?? '',
    user_id: row.user_id ?? '',
    reason: 'its day is past retention and has been closed',
    raw: JSON.stringify(row),
  }
}

/** Decides, in the same way for every store, which rows of a write are to be inserted. */
export async function sift(
  given: Rows,
  { findStored, closedDays, erasures }: Sieve,
  now: Pick<RawRow, 'ts' | 'day'>,
): Promise<{ fresh: Rows; written: Written }> {
  const { kept: rows, erased } = erasures.keep(given)
  const fresh = noRows()
  const written: Written = {
    added: { events: 0, hits: 0, rejected: 0, drop_reports: 0 },
    duplicates: 0,
    tooLate: 0,
    erased: erased.length,
    lateSignIns: erased.filter((event) => event.user_id && !erasures.isInKnownRun(event)),
  }
  const late: RawRow[] = []

  for (const table of RAW_TABLES) {
    const isCounted = table === 'events' || table === 'hits'
    const offered: RawRow[] = table === 'rejected' ? [...rows.rejected, ...late] : rows[table]
    if (!offered.length) continue
    const seen = createIdentitySet(await findStored(table, offered))
    for (const row of offered) {
      if (isCounted && closedDays.has(row.day)) late.push(tooLate(row, now))
      else if (seen.add(row)) (fresh[table] as RawRow[]).push(row)
      else if (isCounted) written.duplicates++
    }
    written.added[table] = fresh[table].length
  }
  written.tooLate = late.length
  return { fresh, written }
}
