import { error, quote, type Finding, type Rule } from '../finding'
import { quoteKey, type Plan, type PlanEntry } from './read-plan'

function findDuplicates(entries: PlanEntry[], rule: Rule, snKey: string): Finding[] {
  const first = new Map<string, PlanEntry>()
  return entries.flatMap((entry) => {
    if (entry.sn === undefined) return []
    const other = first.get(entry.sn)
    if (!other) first.set(entry.sn, entry)
    // Two branches of a condition are never in one build.
    if (!other || (other.isConditional && entry.isConditional)) return []
    const message = `${quoteKey(entry.key)} has the ${snKey} ${quote(entry.sn)}, as ${quoteKey(other.key)} does, so reports cannot tell them apart.`
    return error(rule, entry.snAt, message, `Give one of them another ${snKey}.`)
  })
}

export function checkNumbers({ pages }: Plan): Finding[] {
  return [
    ...findDuplicates(pages, 'duplicate-page-sn', 'pageSn'),
    ...pages.flatMap(({ shares, elements }) => findDuplicates([...shares, ...elements], 'duplicate-ele-sn', 'eleSn')),
  ]
}
