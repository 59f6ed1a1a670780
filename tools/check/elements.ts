import { keysOf, type Mark } from '../marks/mark'
import type { Content, Page, Project } from '../project/project'
import { mayBe } from '../source/value'
import type { ByHand } from './by-hand'
import { error, quote, warning, type Finding } from '../finding'
import { checkCompiled, checkDrop } from './lost-marks'
import { likelyMeant } from './nearest'
import type { Pairs } from './pages'
import { quoteKey, type Plan, type PlannedElement, type PlannedPage } from './read-plan'

/** An automatic key is made at run time from classes and ancestors: see src/capture/auto-key.ts. */
const AUTOMATIC_KEY = /~[\da-z]{1,5}$/
const MAX_NAMED_PAGES = 3

export interface Context {
  project: Project
  plan: Plan
  pairs: Pairs
  byHand: ByHand
  reportsAll: boolean
}

const findElement = (page: PlannedPage | undefined, key: string): PlannedElement | undefined =>
  page?.elements.find((element) => element.key === key)

function listPages(pages: Page[]): string {
  const named = pages.slice(0, MAX_NAMED_PAGES).map(({ path }) => quote(path))
  return (
    (named.join(', ') || 'any page') + (pages.length > named.length ? ` and ${pages.length - named.length} more` : '')
  )
}

function noHandler(mark: Mark, key: string): Finding[] {
  const reach = mark.taps?.() ?? 'always'
  if (reach === 'always') return []
  const subject = `${mark.via} ${quote(key)} is on an element with no handler`
  return reach === 'never'
    ? [
        error(
          'no-handler',
          mark.at,
          `${subject}, so its taps are never reported.`,
          'Move it to the element that has the handler, or add a tap handler here.',
        ),
      ]
    : [
        warning(
          'no-handler',
          mark.at,
          `${subject} of its own, so taps on its children are not reported as ${quote(key)}.`,
          'Add a tap handler here.',
        ),
      ]
}

/** Planned elements that nothing on their page could report. */
function checkUse({ byHand, project }: Context, planned: PlannedPage, contents: Content[]): Finding[] {
  if (contents.some(({ hasGap }) => hasGap)) return []
  const all = contents.flatMap((content) => content.marks)
  const marks = all.filter((mark) => !mark.isSelector)
  return planned.elements.flatMap((element) => {
    const { key, at, hasExposure, hasSelector } = element
    if (AUTOMATIC_KEY.test(key) || byHand.sendsExposure(planned, element)) return []
    const users = marks.filter((mark) => mayBe(mark.key, key))
    if (hasExposure && ['native', 'uni', 'mpx'].includes(project.kind)) {
      if (hasSelector || all.some((mark) => mark.isSelector && mayBe(mark.key, key))) return []
      const marked = users.find((mark) => keysOf(mark).includes(key))
      const message = `The exposure of ${quote(key)} is planned, but a mini-program cannot find a node by ${marked?.via}.`
      if (marked)
        return error(
          'no-selector',
          marked.at,
          message,
          `Add the class ${quote(key)} here, or give its exposure a selector.`,
        )
    }
    if (users.length && users.every((mark) => mark.isIncidental && mark.drop)) return users.flatMap(checkDrop)
    if (users.some((mark) => !mark.isIncidental || hasExposure || mark.taps?.() !== 'never')) return []
    const id = users.find((mark) => keysOf(mark).includes(key))
    if (id) return noHandler(id, key)
    const meant = likelyMeant(
      key,
      marks.flatMap(keysOf).filter((each) => !findElement(planned, each)),
    )
    const fix = meant
      ? `The page has ${quote(meant)}: use one spelling in both.`
      : `Put data-track=${quote(key)} on the element, or remove the entry.`
    return error(
      'unused-element',
      at,
      `${quote(key)} is planned on ${quoteKey(planned.key)}, but no element there has that key.`,
      fix,
    )
  })
}

/** `pages` are those that hold the mark, or none if it may show anywhere. */
function checkMark({ plan, pairs, reportsAll }: Context, mark: Mark, pages: Page[] | undefined): Finding[] {
  const entries = pages ? pages.map((page) => pairs.get(page)) : plan.pages
  return keysOf(mark).flatMap((key) => {
    const elements = entries.flatMap((entry) => findElement(entry, key) ?? [])
    const unhandled = elements.some(({ hasExposure }) => hasExposure) ? [] : noHandler(mark, key)
    const findings = unhandled.length ? unhandled : checkCompiled(mark, key, elements)
    const lacks = (entry: PlannedPage | undefined): boolean =>
      entry ? !entry.isOpen && !findElement(entry, key) : !plan.isOpen
    const isNowhere = entries.every(lacks) && (!!pages || !plan.isOpen)
    // A shared component may never show this element on a page, and a page outside the plan has its own warning.
    const lacking = (pages ?? []).filter((page) => lacks(pairs.get(page)) && (isNowhere || pairs.get(page)))
    if (!isNowhere && !lacking.length) return findings

    const where = listPages(lacking)
    const harm = reportsAll ? 'so it is reported with no eleSn' : 'so it is not reported'
    const meant =
      isNowhere &&
      likelyMeant(
        key,
        entries.flatMap((entry) => entry?.elements.map((each) => each.key) ?? []),
      )
    const isCertain =
      (isNowhere || lacking.some(({ files }) => files.includes(mark.at.file))) && mark.key.kind === 'literal'
    const fix = meant
      ? `Did you mean ${quote(meant)}? If not, add it to the plan.`
      : "Add it to the page's elements with an eleSn, or remove the mark."
    const report = isCertain && !reportsAll ? error : warning
    return [
      ...findings,
      report('unplanned-element', mark.at, `${mark.via} ${quote(key)} is not in the plan of ${where}, ${harm}.`, fix),
    ]
  })
}

export function checkElements(context: Context): Finding[] {
  const { project, plan, pairs } = context
  const holders = new Map<Mark, Page[] | undefined>()
  for (const page of project.pages)
    for (const mark of page.marks) holders.set(mark, [...(holders.get(mark) ?? []), page])
  for (const mark of project.app.marks) holders.set(mark, undefined)

  const uses = project.pageListFile
    ? [...pairs].flatMap(([page, planned]) => (planned ? checkUse(context, planned, [page, project.app]) : []))
    : plan.pages.flatMap((planned) => checkUse(context, planned, [project.app]))
  return [
    ...uses,
    ...[...holders].flatMap(([mark, pages]) =>
      mark.isIncidental ? [] : [...checkDrop(mark), ...checkMark(context, mark, pages)],
    ),
  ]
}
