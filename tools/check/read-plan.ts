import { isSn } from '../../src/plan/plan'
import { normalisePath } from '../../src/values/query'
import { SHARE_HOOKS, type ShareKey } from '../project/project'
import type { Location } from '../source/text'
import { entriesOf, isFalsy, member, textOf, type Entry, type Value } from '../source/value'
import { error, quote, warning, type Finding } from '../finding'
import { likelyMeant } from './nearest'

const PAGE_KEYS = ['pageSn', 'title', 'elements', ...Object.keys(SHARE_HOOKS)]

/** A page, an element or a share in the plan. */
export interface PlanEntry {
  key: string
  at: Location
  /** As text, since `1` and `'1'` are one row of a report. Unset where it is known only at run time. */
  sn?: string
  snAt: Location
  isConditional?: boolean
}

export interface PlannedElement extends PlanEntry {
  hasExposure: boolean
  hasSelector: boolean
}

export interface PlannedPage extends PlanEntry {
  title?: string
  shares: (PlanEntry & { key: ShareKey })[]
  elements: PlannedElement[]
  /** It may have more elements than could be read. */
  isOpen: boolean
}

export interface Plan {
  pages: PlannedPage[]
  isOpen: boolean
  /** Faults in the plan's own shape. */
  findings: Finding[]
}

/** A key of the plan in a message. A site's root page has the empty one. */
export const quoteKey = (key: string): string => quote(key || '/')

const mayHaveSelector = (exposure: Value): boolean =>
  exposure.kind !== 'literal' && !isFalsy(member(exposure, 'selector'))

/** Reads a plan as the runtime's `readPlan` does. */
export function readPlan(plan: Value, planAt: Location): Plan {
  const findings: Finding[] = []

  /** Of two entries with one key, the last counts. */
  function readKeys(
    value: Value,
    at: Location,
    what: string,
    toKey = (key: string) => key,
  ): ReturnType<typeof entriesOf> {
    const { entries, isOpen } = entriesOf(value)
    const byKey = new Map<string, Entry>()
    for (const entry of entries) {
      const key = toKey(entry.key)
      const earlier = byKey.get(key)
      // Overriding what was spread from elsewhere is on purpose.
      if (earlier?.owner && earlier.owner === entry.owner && !entry.isConditional) {
        const message = `${quote(key)} is among the ${what} twice, so the entry on line ${earlier.at.line} is lost.`
        findings.push(error('duplicate-key', entry.at, message, 'Merge the two entries.'))
      }
      byKey.set(key, { ...entry, key })
    }
    if (isOpen) {
      const message = `Some of the ${what} are known only at run time, and were not checked.`
      findings.push(warning('unchecked', at, message, 'Write them as plain objects, constants or imports.'))
    }
    return { entries: [...byKey.values()], isOpen }
  }

  function readEntry({ key, at, value, isConditional }: Entry, snKey: string, isSnOptional?: boolean): PlanEntry {
    const sn = value.kind === 'literal' ? value : member(value, snKey)
    const isValid =
      sn.kind === 'literal' ? isSn(sn.value) || (isSnOptional && sn.value === undefined) : !/object|array/.test(sn.kind)
    if (value.kind === 'literal' || !isValid) {
      const message = `${quote(key)} has no valid ${snKey}, so the runtime skips it.`
      findings.push(
        error('invalid-plan', at, message, `Make it an object whose ${snKey} is a number or a non-empty string.`),
      )
    }
    const snAt = entriesOf(value).entries.findLast((each) => each.key === snKey)?.at
    // An entry that a function builds has its number in that function, which is no use to point at.
    const isInline = snAt?.file === at.file && snAt.line >= at.line
    return { key, at, sn: value.kind === 'literal' ? undefined : textOf(sn), snAt: isInline ? snAt : at, isConditional }
  }

  function readPage(entry: Entry): PlannedPage {
    const fields = entriesOf(entry.value).entries
    for (const { key, at } of fields.filter((each) => !PAGE_KEYS.includes(each.key))) {
      const meant = likelyMeant(key, PAGE_KEYS)
      if (meant)
        findings.push(error('invalid-plan', at, `The runtime ignores ${quote(key)}.`, `Rename it to ${meant}.`))
    }
    const shares = fields.filter(({ key, value }) => Object.hasOwn(SHARE_HOOKS, key) && !isFalsy(value))
    const { entries, isOpen } = readKeys(
      member(entry.value, 'elements'),
      entry.at,
      `elements of ${quoteKey(entry.key)}`,
    )
    return {
      ...readEntry(entry, 'pageSn'),
      title: textOf(member(entry.value, 'title')),
      shares: [...new Map(shares.map((each) => [each.key, each])).values()].map((each) => ({
        ...readEntry(each, 'eleSn', true),
        key: each.key as ShareKey,
      })),
      elements: entries.map((each) => ({
        ...readEntry(each, 'eleSn'),
        hasExposure: !isFalsy(member(each.value, 'exposure')),
        hasSelector: mayHaveSelector(member(each.value, 'exposure')),
      })),
      isOpen,
    }
  }

  const { entries, isOpen } = readKeys(plan, planAt, "plan's pages", normalisePath)
  return { pages: entries.map(readPage), isOpen, findings }
}
