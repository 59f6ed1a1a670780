import type { PushedPage, PushedPlan } from '../../../../src/plan/release'
import type { EventType } from '../../../../src/protocol/event'
import type { PlanGaps, Signal } from './contract'
import { totalOf } from './evidence'
import { isElement, isPage, isUnplanned } from './planned'
import type { Counted } from './signals'

const NO_PAGE = { pageSn: '', path: '', title: '' }

/** Something that the plan promises, and the signals that are it. */
interface Due {
  signal: Signal
  sent: Counted[]
}

function duesOfPage(page: PushedPage, signals: Counted[]): Due[] {
  const onPage = signals.filter(({ signal }) => isPage(page, signal))
  const where = { pageSn: page.sn ?? '', path: page.path || '/', title: page.title ?? '' }
  const due = (type: EventType, entry: { key: string; sn?: string }, matches: (signal: Signal) => boolean): Due => ({
    signal: { type, ...where, eleSn: entry.sn ?? '', name: entry.key },
    sent: onPage.filter(({ signal }) => matches(signal)),
  })
  return [
    due('page_view', { key: '' }, ({ type }) => type === 'page_view'),
    // An element that is watched may be there only to be seen.
    ...page.elements.map((element) =>
      element.hasExposure
        ? due('exposure', element, (signal) => signal.type === 'exposure' && isElement(element, signal))
        : due('tap', element, (signal) => !/^(custom|timing)$/.test(signal.type) && isElement(element, signal)),
    ),
    ...page.shares.map((share) =>
      due('share', share, ({ type, eleSn }) => type === 'share' && (share.sn === undefined || share.sn === eleSn)),
    ),
  ]
}

export function findUnseen(plan: PushedPlan, signals: Counted[]): PlanGaps['unseen'] {
  const events = plan.events.map(({ name }): Due => ({
    signal: { type: 'custom', ...NO_PAGE, eleSn: '', name },
    sent: signals.filter(({ signal }) => signal.type === 'custom' && signal.name === name),
  }))
  return [...plan.pages.flatMap((page) => duesOfPage(page, signals)), ...events]
    .filter(({ sent }) => !sent.some(({ tally }) => totalOf(tally, 'now')))
    .map(({ signal, sent }) => ({
      ...signal,
      countBefore: sent.reduce((sum, { tally }) => sum + totalOf(tally, 'before'), 0),
    }))
    .sort((one, other) => other.countBefore - one.countBefore)
}

export function findUnplanned(plan: PushedPlan, signals: Counted[]): PlanGaps['unplanned'] {
  return signals
    .map(({ signal, tally }) => ({ ...signal, count: totalOf(tally, 'now') }))
    .filter((row) => row.count && isUnplanned(plan, row))
    .sort((one, other) => other.count - one.count)
}
