import { POSITION } from '../reports/functions'
import { DIGEST_PREFIX, type SubjectKind } from '../store/erasures'
import { identifier, perStore, sql } from '../store/sql'
import { CHORE_TIMEOUT_MS, type Store } from '../store/store'
import { removeAnonymous } from './anonymous'
import { erase } from './erase'

/** Applies the store's erasures to rows that it held before a restore told it of them. Returns how many events went. */
export async function sweep(store: Store): Promise<number> {
  let events = 0
  for (const kind of ['user', 'device'] satisfies SubjectKind[]) {
    const column = identifier(`${kind}_id`)
    const text = sql`${DIGEST_PREFIX[kind]} || subject`
    const digest = perStore({ duckdb: sql`sha256(${text})`, clickhouse: sql`lower(hex(SHA256(${text})))` })
    const due = await store.query(
      sql`SELECT DISTINCT subject, erasures.app_id AS app, erased_at FROM (
            SELECT subject, ${digest} AS subject_digest, in_app, min(ts) AS since FROM (
              SELECT ${column} AS subject, app_id AS in_app, ts FROM events
              UNION ALL SELECT ${column} AS subject, app_id AS in_app, ts FROM rejected
              UNION ALL SELECT ${column} AS subject, app_id AS in_app, ts FROM first_seen
            ) AS named GROUP BY subject, in_app
          ) AS subjects JOIN erasures ON erasures.digest = subject_digest
          WHERE since <= erased_at AND (erasures.app_id = '' OR erasures.app_id = in_app)`,
      { subject: 'text', app: 'text', erased_at: 'number' },
      CHORE_TIMEOUT_MS,
    )
    for (const { subject, app, erased_at } of due) {
      events += await erase(store, { kind, id: subject, appId: app || undefined }, erased_at)
    }
  }
  // These may have led up to a sign-in that the store does not hold. One that it holds in the run is someone else's.
  const leadIns = await store.query(
    sql`SELECT DISTINCT id_key FROM (
          SELECT id_key, user_id, ${POSITION} AS place,
            max(CASE WHEN user_id <> '' THEN ${POSITION} ELSE 0 END)
              OVER (PARTITION BY device_key, events.app_id, after_time, after_seq, until_time, until_seq) AS last_signed
          FROM events JOIN erasures ON erasures.digest = CAST(device_key AS VARCHAR)
          WHERE kind = 'period' AND erasures.app_id = events.app_id
            AND (ts, seq) > (after_time, after_seq) AND (ts, seq) <= (until_time, until_seq)
        ) AS in_runs WHERE user_id = '' AND place > last_signed`,
    { id_key: 'number' },
    CHORE_TIMEOUT_MS,
  )
  const keys = leadIns.map((row) => row.id_key)
  await removeAnonymous(store, keys)
  return events + keys.length
}
