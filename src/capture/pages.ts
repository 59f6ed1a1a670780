import type { Place } from '../plan/plan'
import type { EventFields } from '../protocol/rows'
import { sharedState } from '../runtime/copies'
import { submit } from '../runtime/lifecycle'
import type { Page } from '../runtime/page'
import { announce } from '../runtime/signals'
import type { Tracker } from '../tracker/tracker'
import { momentOf } from '../values/moment'
import { normalisePath, type Query } from '../values/query'

/** A binding's own way to record a view, so as to add to it. */
export type ViewRecorder = (tracker: Tracker, place: Place, view: EventFields, page: Page) => void

/** Pages are followed from the first patch on, whether or not a tracker runs. */
interface Pages {
  byInstance: WeakMap<object, Page>
  current?: Page
  shown?: Page
  recordView: ViewRecorder
}

const pages = sharedState<Pages>('pages', () => ({
  byInstance: new WeakMap(),
  recordView: (tracker, place, view) => tracker.record(place, view),
}))

/** The page whose host object this is, if it has been loaded. */
export function pageOf(instance: unknown): Page | undefined {
  return pages().byInstance.get(instance as object)
}

/** The page that loaded or showed last. */
export function currentPage(): Page | undefined {
  return pages().current
}

/** The page that showed last. */
export function shownPage(): Page | undefined {
  return pages().shown
}

export function setViewRecorder(recordView: ViewRecorder): void {
  pages().recordView = recordView
}

/** The page's place in the plan, if the mode reports the page. */
function findReported(tracker: Tracker, { path }: Page): Place | undefined {
  const place = tracker.locate(path)
  if (place.elements || tracker.reportsAll) return place
  tracker.log('not in the plan:', path)
  return undefined
}

/** Runs `task` with the page's place in the plan, if the mode reports the page. */
export function submitOnPage(page: Page, task: (tracker: Tracker, time: number, place: Place) => void): void {
  submit((tracker, time) => {
    const place = findReported(tracker, page)
    if (place) task(tracker, time, place)
  })
}

/** Makes the record of an instance. Ask `pageOf` first: several routes may see the same one. */
export function loadPage(instance: object, path: string, query?: Query): Page {
  const page = { instance, path: normalisePath(path), query }
  pages().byInstance.set(instance, page)
  pages().current = page
  announce('load', page)
  return page
}

export function showPage(page: Page): void {
  const previous = shownPage()
  if (page.isShown) return
  if (previous && previous !== page) {
    hidePage(previous)
    page.referrer = previous.path
  }
  pages().current = pages().shown = page
  page.isShown = true

  const { path, query, referrer } = page
  submit((tracker, time) => {
    const place = findReported(tracker, page)
    const view: EventFields = { type: 'page_view', time, query, referrer }
    tracker.session.startView(path, time, place && (() => pages().recordView(tracker, place, view, page)))
  })
  announce('show', page)
}

export function hidePage(page: Page | undefined): void {
  if (!page?.isShown) return
  page.isShown = false
  announce('hide', page)
  submit(({ session, platform }, time) => session.endView(momentOf(platform, time)))
}

/** Hosts skip the hide when they close a page, so an unload ends a visit too. */
export function unloadPage(page: Page): void {
  hidePage(page)
  announce('unload', page)
}

/** For a host that goes on calling the hooks of a page that it has destroyed. */
export function forgetPage(page: Page): void {
  pages().byInstance.delete(page.instance)
}
