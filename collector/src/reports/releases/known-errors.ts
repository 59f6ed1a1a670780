// Which of a version's errors the earlier one had too.
import { groupBy } from '../../group-by'
import type { ErrorCase } from '../error-cases'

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
export function createKnownTest(earlier: ErrorCase[], met: ErrorCase[]): (error: ErrorCase) => boolean {
  const [placesBefore, placesNow] = [earlier, met].map((cases) => new Set(cases.flatMap(({ bug }) => bug ?? [])))
  const byWording = groupBy(earlier, ({ error }) => withoutMinifiedNames(error))
  return ({ bug, error }) => {
    const alike = byWording.get(withoutMinifiedNames(error)) ?? []
    return bug ? placesBefore.has(bug) || alike.some((each) => !placesNow.has(each.bug ?? '')) : alike.length > 0
  }
}
