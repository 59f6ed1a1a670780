import { groupBy } from '../../group-by'
import { sql } from '../../store/sql'
import { CASE_KEY, errorCases, shownFrames, type ErrorCase } from '../error-cases'
import { MAX_ERROR_GROUPS } from '../limits'
import type { Check, Flag } from './check'
import type { NewError, Sides } from './contract'
import { describeError } from './describe'
import { compare, hasRisen, onPlatform, totalOf, type Tally } from './evidence'
import { createKnownTest } from './known-errors'
import { BY_CELL, CELL_COLUMNS, tallyOf, type Pair } from './pair'

/** `platform` is set for a bug that the earlier version had only on others. */
interface Suspect {
  platform: string
  cases: ErrorCase[]
}

function flagOf(row: NewError): Flag {
  return { id: `new-error ${row.wordings[0]}`, kind: 'new-error', text: describeError(row) }
}

/** `met` are the errors to judge, out of all that the version has. */
function findSuspects(met: ErrorCase[], all: Sides<ErrorCase[]>): Suspect[] {
  const on = (name: string, cases: ErrorCase[]): ErrorCase[] => cases.filter(({ platform }) => platform === name)
  const isKnown = createKnownTest(all.before, all.now)
  const bugs = [...groupBy(met, ({ bug, error }) => bug ?? error).values()]
  const known = bugs.filter((cases) => cases.some(isKnown))
  const spread = [...new Set(met.map(({ platform }) => platform))].flatMap((platform) => {
    const isKnownThere = createKnownTest(on(platform, all.before), on(platform, all.now))
    return known
      .map((cases) => ({ platform, cases: on(platform, cases) }))
      .filter(({ cases }) => cases.length && !cases.some(isKnownThere))
  })
  return [...bugs.filter((cases) => !cases.some(isKnown)).map((cases) => ({ platform: '', cases })), ...spread]
}

function readCases({ question, inEither, isOf }: Pair, side: keyof Pair['isOf']): Promise<ErrorCase[]> {
  return errorCases(question, sql`${inEither} AND ${isOf[side]}`)
}

/** What is known is read from `unfiltered`, so that no filter makes an error new or old. */
export async function checkErrors(pair: Pair, unfiltered: Pair, sessions: Tally): Promise<Check<NewError>> {
  const { question, inEither, isOf, cell } = pair
  const before = await readCases(unfiltered, 'before')
  const met = totalOf(sessions, 'before') ? await readCases(pair, 'now') : []
  const now = pair === unfiltered ? met : await readCases(unfiltered, 'now')
  const suspects = findSuspects(met, { before, now }).slice(0, MAX_ERROR_GROUPS)
  const cells = await question.store.query(
    sql`SELECT * FROM (
          SELECT ${CASE_KEY} AS case_key, ${cell}, count(*) AS n FROM events
          WHERE ${inEither} AND ${isOf.now} AND type = 'error' GROUP BY case_key, ${BY_CELL}
        ) AS cells WHERE case_key IN ${suspects.flatMap(({ cases }) => cases.map(({ key }) => key))}`,
    { case_key: 'number', ...CELL_COLUMNS, n: 'number' },
  )
  const cellsOf = groupBy(cells, (row) => row.case_key)

  return {
    // Each error that is not new might have been.
    tests: met.length,
    judge(needed) {
      const judged = suspects.map(({ platform, cases }): NewError => {
        const tally = tallyOf(
          cases.flatMap(({ key }) => cellsOf.get(key) ?? []),
          ({ n }) => n,
        )
        return {
          platform,
          wordings: [...new Set(cases.map(({ error }) => error))],
          count: totalOf(tally, 'now'),
          isFlagged: hasRisen(compare(tally, onPlatform(sessions, platform)), needed),
          frames: shownFrames(question, cases[0].frames),
        }
      })
      // A rare old error is bound to show on a quiet platform one day.
      const rows = judged.filter(({ platform, isFlagged }) => !platform || isFlagged)
      rows.sort((one, other) => Number(other.isFlagged) - Number(one.isFlagged) || other.count - one.count)
      return { rows, flags: rows.filter(({ isFlagged }) => isFlagged).map(flagOf) }
    },
  }
}
