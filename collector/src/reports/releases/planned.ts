// Where a signal stands in a pushed plan.
import type { PushedElement, PushedPage, PushedPlan } from '../../../../src/plan/release'
import type { Signal } from './contract'

/** A number decides where the plan has one that could be read. */
export function isPage(page: PushedPage, { pageSn, path }: Signal): boolean {
  return page.sn === undefined ? page.path === path : page.sn === pageSn
}

export function isElement(element: PushedElement, { eleSn, name }: Signal): boolean {
  return element.sn === undefined ? element.key === name : element.sn === eleSn
}

/** False where the plan cannot say, as with a part of it that is known only at run time. */
export function isUnplanned(plan: PushedPlan | undefined, signal: Signal): boolean {
  if (!plan || signal.type === 'timing') return false
  if (signal.type === 'custom') return !plan.areEventsOpen && !plan.events.some(({ name }) => name === signal.name)
  const pages = plan.pages.filter((page) => isPage(page, signal))
  if (!pages.length) return !plan.isOpen
  // A planned page's shares are reported with no entry of their own.
  if (signal.type === 'page_view' || (signal.type === 'share' && !signal.eleSn)) return false
  const isShare = ({ sn }: PushedPage['shares'][number]): boolean => signal.type === 'share' && sn === signal.eleSn
  return !pages.some(
    ({ elements, shares, isOpen }) =>
      isOpen || shares.some(isShare) || elements.some((each) => isElement(each, signal)),
  )
}

/** `<Exposure>` and `v-exposure` work without this, so it says only that exposures are due, never that none are. */
export function plansExposure(plan: PushedPlan | undefined, signal: Signal): boolean {
  const pages = plan?.pages.filter((page) => isPage(page, signal)) ?? []
  return pages.some(({ elements }) => elements.some((each) => each.hasExposure && isElement(each, signal)))
}
