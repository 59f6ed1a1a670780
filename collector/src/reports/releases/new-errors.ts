import { groupBy } from '../../group-by'
import { sql } from '../../store/sql'
import { CASE_KEY, errorCases, shownFrames, type ErrorCase } from '../error-cases'
import { MAX_ERROR_GROUPS } from '../limits'
import type { Check, Flag } from './check'
import type { NewError } from './contract'
import { describeError } from './describe'
import { compare, hasRisen, totalOf, type Tally } from './evidence'
import { BY_CELL, CELL_COLUMNS, tallyOf, type Pair } from './pair'

const SHORT_NAME = /[A-Za-z_$][\w$]?(?![\w$])/.source
const USED_AS_CODE =
  /\.[A-Za-z_$]|[[(]| is (?:not (?:a function|a constructor|an object|defined|iterable)|undefined|null)/.source
/** A variable, or a module and its export as in `r.a`. A short word in a sentence, or a property further on, is the app's. */
const MINIFIED_NAME = new RegExp(`(?<![\\w$.])${SHORT_NAME}(?:\\.${SHORT_NAME}|(?=${USED_AS_CODE}))`, 'g')

/** Each build gives its variables other names of a letter or two, and engines put them in their messages. */
function withoutMinifiedNames(wording: string): string {
  return wording.replace(MINIFIED_NAME, '_')
}

/**
 * One message, such as "undefined is not an object", can be several bugs, so a known message is new at another place.
 * But where it no longer comes from its earlier place, or either place is unknown, the bug may only have moved.
 */
function createKnownTest(earlier: ErrorCase[], met: ErrorCase[]): (error: ErrorCase) => boolean {
  const [placesBefore, placesNow] = [earlier, met].map((cases) => new Set(cases.flatMap(({ bug }) => bug ?? [])))
  const byWording = groupBy(earlier, ({ error }) => withoutMinifiedNames(error))
  return ({ bug, error }) => {
    const alike = byWording.get(withoutMinifiedNames(error)) ?? []
    return bug ? placesBefore.has(bug) || alike.some((each) => !placesNow.has(each.bug ?? '')) : alike.length > 0
  }
}

function flagOf({ wordings, frames }: NewError): Flag {
  return { id: `new-error ${wordings[0]}`, kind: 'new-error', text: describeError(wordings[0], frames) }
}

/** What the earlier version had is read from `unfiltered`, so that no filter makes an error new. */
export async function checkErrors(pair: Pair, unfiltered: Pair, sessions: Tally): Promise<Check<NewError>> {
  const { question, inEither, isOf, cell } = pair
  const earlier = await errorCases(unfiltered.question, sql`${unfiltered.inEither} AND ${isOf.before}`)
  const met = totalOf(sessions, 'before') ? await errorCases(question, sql`${inEither} AND ${isOf.now}`) : []
  const isKnown = createKnownTest(earlier, met)
  const bugs = [...groupBy(met, ({ bug, error }) => bug ?? error).values()]
    .filter((cases) => !cases.some(isKnown))
    .slice(0, MAX_ERROR_GROUPS)
  const cells = await question.store.query(
    sql`SELECT * FROM (
          SELECT ${CASE_KEY} AS case_key, ${cell}, count(*) AS n FROM events
          WHERE ${inEither} AND ${isOf.now} AND type = 'error' GROUP BY case_key, ${BY_CELL}
        ) AS cells WHERE case_key IN ${bugs.flat().map(({ key }) => key)}`,
    { case_key: 'number', ...CELL_COLUMNS, n: 'number' },
  )
  const cellsOf = groupBy(cells, (row) => row.case_key)

  return {
    // Each error that is not new might have been.
    tests: met.length,
    judge(needed) {
      const rows = bugs.map((cases): NewError => {
        const tally = tallyOf(
          cases.flatMap(({ key }) => cellsOf.get(key) ?? []),
          ({ n }) => n,
        )
        return {
          wordings: [...new Set(cases.map(({ error }) => error))],
          count: totalOf(tally, 'now'),
          isFlagged: hasRisen(compare(tally, sessions), needed),
          frames: shownFrames(question, cases[0].frames),
        }
      })
      rows.sort((one, other) => Number(other.isFlagged) - Number(one.isFlagged) || other.count - one.count)
      return { rows, flags: rows.filter(({ isFlagged }) => isFlagged).map(flagOf) }
    },
  }
}
