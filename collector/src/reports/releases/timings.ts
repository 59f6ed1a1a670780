import { groupBy } from '../../group-by'
import { sql, type Sql } from '../../store/sql'
import { countWhere, percentile } from '../functions'
import type { Check, Flag } from './check'
import type { TimingRow } from './contract'
import { describePlatform, describeSignal } from './describe'
import { canTell, compare, hasRisen, totalOf, type Comparison } from './evidence'
import { BY_CELL, CELL_COLUMNS, tallyOf, type Pair } from './pair'
import { idOf, SIGNAL_KEY, type Counted } from './signals'

/** With much traffic, a slowing that nobody could feel is certain too. */
const SLOWER_RATIO = 1.2
const SLOWER_MS = 20
/** A quarter of the samples is above a p75, so this is three in ten. */
const SLOW_SHARE_RATIO = 1.2

const ORDER: TimingRow['status'][] = ['slower', 'steady', 'too-early']

function statusOf({ before, now }: Omit<TimingRow, 'status'>, slow: Comparison, needed: number): TimingRow['status'] {
  const isFelt = now.p75Ms >= Math.max(before.p75Ms * SLOWER_RATIO, before.p75Ms + SLOWER_MS)
  if (isFelt && hasRisen(slow, needed, SLOW_SHARE_RATIO)) return 'slower'
  return canTell(slow, needed) ? 'steady' : 'too-early'
}

const isSlower = ({ status }: TimingRow): boolean => status === 'slower'

function flagOf(row: TimingRow): Flag {
  const [before, now] = [row.before, row.now].map(({ p75Ms }) => `${Math.round(p75Ms)} ms`)
  const text = `${describeSignal(row)} got slower${describePlatform(row)}: p75 is ${now}, and was ${before}`
  return { id: `slower ${idOf(row)} ${row.platform}`, kind: 'slower', text }
}

/**
 * A sample is slow when it is above the earlier version's p75, and the test is on the share of those. Platforms differ
 * too much for a p75 of them all to mean anything. A timing has a row for each that got slower, or else for its busiest.
 */
export async function checkTimings({ question, inEither, cell }: Pair, signals: Counted[]): Promise<Check<TimingRow>> {
  const timings = signals.filter(({ signal }) => signal.type === 'timing')
  const samples = sql`
    SELECT * FROM (
      SELECT ${SIGNAL_KEY} AS signal_key, ${cell}, duration_ms FROM events
      WHERE ${inEither} AND type = 'timing' AND duration_ms IS NOT NULL
    ) AS timed WHERE signal_key IN ${timings.map(({ key }) => key)}`
  const p75 = (isNow: number): Sql => percentile(sql`CASE WHEN is_now = ${isNow} THEN duration_ms END`, sql`0.75`)
  const cells = await question.store.query(
    sql`WITH samples AS (${samples})
        SELECT signal_key, ${BY_CELL}, p75_before, p75_now, count(*) AS n, ${countWhere(sql`duration_ms > p75_before`)} AS slow
        FROM samples JOIN (
          SELECT signal_key AS bar_key, platform AS bar_platform, ${p75(0)} AS p75_before, ${p75(1)} AS p75_now
          FROM samples GROUP BY signal_key, platform HAVING min(is_now) < max(is_now)
        ) AS bars ON signal_key = bar_key AND platform = bar_platform GROUP BY signal_key, ${BY_CELL}, p75_before, p75_now`,
    { signal_key: 'number', ...CELL_COLUMNS, p75_before: 'number', p75_now: 'number', n: 'number', slow: 'number' },
  )
  const cellsOf = groupBy(cells, (row) => row.signal_key)

  const compared = timings.map(({ key, signal }) =>
    [...groupBy(cellsOf.get(key) ?? [], (row) => row.platform)]
      .map(([platform, rows]) => {
        const [all, slow] = [tallyOf(rows, (row) => row.n), tallyOf(rows, (row) => row.slow)]
        const before = { count: totalOf(all, 'before'), p75Ms: rows[0].p75_before }
        const now = { count: totalOf(all, 'now'), p75Ms: rows[0].p75_now }
        return { row: { ...signal, platform, before, now }, slow: compare(slow, all) }
      })
      .sort(
        ({ row: one }, { row: other }) => other.now.count - one.now.count || (one.platform < other.platform ? -1 : 1),
      ),
  )
  return {
    tests: compared.flat().length,
    judge(needed) {
      const rows = compared.flatMap((onPlatforms) => {
        const judged = onPlatforms.map(({ row, slow }) => ({ ...row, status: statusOf(row, slow, needed) }))
        return judged.some(isSlower) ? judged.filter(isSlower) : judged.slice(0, 1)
      })
      rows.sort((one, other) => ORDER.indexOf(one.status) - ORDER.indexOf(other.status))
      return { rows, flags: rows.filter(isSlower).map(flagOf) }
    },
  }
}
