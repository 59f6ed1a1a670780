// Adds to what the store remembers of erasures.
import { chunks } from '../chunks'
import type { Erasure } from '../store/erasures'
import { identifier, sql, type Sql } from '../store/sql'
import { CHORE_TIMEOUT_MS, KEYS_AT_ONCE, type Store } from '../store/store'

export type Mark = Pick<Erasure, 'kind' | 'digest'> & Partial<Erasure>

const BLANK = { app_id: '', erased_at: 0, after_time: 0, after_seq: 0, until_time: 0, until_seq: 0 }

/** `shared` is what the marks have in common. A run or a single row needs no `erased_at`, as no later event matches it. */
export function saveMarks(store: Store, marks: Mark[], shared: Partial<Erasure> = {}): Promise<void> {
  return store.put(
    'erasures',
    marks.map((mark) => ({ ...BLANK, ...shared, ...mark })),
  )
}

/** Such rows take the time of their arrival, so a retry would look new unless each is remembered. */
export async function eraseRows(store: Store, table: 'rejected' | 'drop_reports', where: Sql): Promise<void> {
  const rows = await store.query(
    sql`SELECT id_key FROM ${identifier(table)} WHERE ${where}`,
    { id_key: 'number' },
    CHORE_TIMEOUT_MS,
  )
  for (const keys of chunks(
    rows.map((row) => row.id_key),
    KEYS_AT_ONCE,
  )) {
    await saveMarks(
      store,
      keys.map((key) => ({ kind: 'row', digest: String(key) })),
    )
    await store.remove(table, sql`id_key IN ${keys}`)
  }
}
