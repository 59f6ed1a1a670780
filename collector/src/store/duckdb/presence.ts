// To tell who is who, a report needs the last event of each user on each device on each day. The table `presence` has
// those in a small share of the rows of `events`, with the count `n` of the events that each stands for. A day may
// have several, of which the last counts. It changes in the same transaction as `events`, and is in no backup.
import type { DuckDBConnection } from '@duckdb/node-api'
import { POSITION } from '../../reports/functions'
import { sql, type Sql } from '../sql'
import type { Row } from '../tables'
import { execute, select, transact } from './statements'

/** As `POSITION` orders events. */
const SEQS_PER_MS = 1_000_000

/** A batch's events are mostly of one device, one user and one day, and each such run makes one row. */
export function presenceOf(events: Row<'events'>[]): Row<'presence'>[] {
  const rows: Row<'presence'>[] = []
  for (const { app_id, device_key, user_id, day, ts, seq } of events) {
    const run = rows.at(-1)
    const goesOn = run?.device_key === device_key && run.user_id === user_id && run.day === day && run.app_id === app_id
    if (goesOn && (ts - run.ts || (seq % SEQS_PER_MS) - (run.seq % SEQS_PER_MS)) >= 0) {
      run.ts = ts
      run.seq = seq
      run.n++
    } else rows.push({ app_id, device_key, user_id, day, ts, seq, n: 1 })
  }
  return rows
}

function addMissingDevices(writer: DuckDBConnection): Promise<void> {
  return execute(
    writer,
    sql`INSERT INTO presence
        SELECT app_id, device_key, user_id, day, max(ts), arg_max(seq, ${POSITION}), count(*) FROM events
        WHERE device_key NOT IN (SELECT device_key FROM presence) GROUP BY app_id, device_key, user_id, day ORDER BY day`,
  )
}

export function deleteEvents(writer: DuckDBConnection, where: Sql): Promise<void> {
  return transact(writer, async () => {
    await execute(writer, sql`DELETE FROM presence WHERE device_key IN (SELECT device_key FROM events WHERE ${where})`)
    await execute(writer, sql`DELETE FROM events WHERE ${where}`)
    await addMissingDevices(writer)
  })
}

/** It leaves one row for each day of each user on each device. */
export function rebuildPresence(writer: DuckDBConnection): Promise<void> {
  return transact(writer, async () => {
    await execute(writer, sql`DELETE FROM presence`)
    await addMissingDevices(writer)
  })
}

/** False for a store that was just upgraded, or whose events were changed by another program. */
export async function isPresenceWhole(writer: DuckDBConnection): Promise<boolean> {
  const [{ events, covered }] = await select(
    writer,
    sql`SELECT (SELECT count(*) FROM events) AS events, (SELECT sum(n) FROM presence) AS covered`,
    { events: 'number', covered: 'number' },
  )
  return events === covered
}
