import { attempt } from '../guard/guard'
import type { AfterCall, Observer } from '../guard/wrap'
import { applyPlanned, type ShareKey } from '../plan/plan'
import type { ClockPort, Stop } from '../ports/ports'
import type { Props } from '../protocol/event'
import { sharedState } from '../runtime/copies'
import { currentTracker } from '../runtime/lifecycle'
import type { Page } from '../runtime/page'
import type { Tracker } from '../tracker/tracker'
import { snapshot } from '../values/snapshot'
import { readTarget, type Target } from './marks'
import { pageOf, submitOnPage } from './pages'

/** WeChat waits this long for a share's promise, and then goes on without it. */
const SHARE_PROMISE_MS = 3_000

interface ShareRequest {
  from?: string
  /** The button. */
  target?: { dataset?: Props }
}

interface ShareContent {
  path?: string
  query?: string
  imageUrl?: string
  promise?: PromiseLike<ShareContent>
}

/** Gives the result that the host is to get in place of the app's, and props for the `share` event. */
export type ShareLinker = (
  tracker: Tracker,
  page: Page,
  key: ShareKey,
  result: unknown,
) => { result: unknown; props: Props } | undefined

interface Sharing {
  linker?: ShareLinker
  /** Set while a share handler runs. */
  isUnderWay?: boolean
  lastTap?: { action: object; dataset?: Props }
}

const sharing = sharedState<Sharing>('shares', () => ({}))

export function setShareLinker(linker: ShareLinker): Stop {
  sharing().linker = linker
  return () => (sharing().linker = undefined)
}

/** A library's share button has its mark on its tag, and the host tells only of the bare button inside. */
export function noteTappedTag(action: object, dataset: Props | undefined): void {
  if (sharing().lastTap?.action !== action) sharing().lastTap = { action, dataset }
}

function readButton({ from, target }: ShareRequest): Target | undefined {
  const { lastTap } = sharing()
  sharing().lastTap = undefined
  return from === 'button' ? readTarget(target?.dataset) || readTarget(lastTap?.dataset) : undefined
}

/** Calls back once, with the handler's result and what its promise adds to that in time. */
function whenSettled(given: ShareContent, clock: ClockPort, done: (content: ShareContent) => void): void {
  const { promise } = given
  if (!promise?.then) return done(given)
  let isDone = false
  const finish = (settled?: ShareContent): void => {
    if (!isDone) attempt(() => done({ ...given, ...settled }))
    isDone = true
  }
  clock.after(SHARE_PROMISE_MS, finish)
  promise.then(finish, () => finish())
}

/** For the app's share handler, called on the page's instance. Where several of our wrappers are around it, the outermost reports. */
function observeShare(key: ShareKey, shareTo: string, instance: unknown, args: unknown[]): AfterCall | undefined {
  const page = pageOf(instance)
  if (sharing().isUnderWay || !page) return undefined
  sharing().isUnderWay = true

  return (result, replace) => {
    sharing().isUnderWay = false
    // Taro puts its element's data into the request as it calls the app's handler.
    const request = { ...(args[0] as ShareRequest) }
    const button = readButton(request)
    const content = { ...(result as ShareContent) }
    // The result may hold a promise, or be one.
    content.promise ||= result as PromiseLike<ShareContent> | undefined
    // A share that waits for `init` goes out meanwhile, and its link cannot be changed.
    const linker = currentTracker() && sharing().linker
    submitOnPage(page, (tracker, time, place) => {
      const stamp = tracker.reserve(time)
      const linked = linker && attempt(() => linker(tracker, page, key, result), 'shareChain')
      if (linked) replace(linked.result)
      whenSettled(content, tracker.platform, ({ path, query, imageUrl }) => {
        const props = snapshot({
          ...button?.props,
          from_ele: request.from || 'menu',
          share_to: shareTo,
          share_url: path || `/${page.path}${query ? `?${query}` : ''}`,
          image_url: imageUrl,
          ...linked?.props,
        })
        const planned = button && place.elements?.get(button.element)
        const share = applyPlanned({ type: 'share', time, element: button?.element, props }, planned)
        tracker.record(place, applyPlanned(share, place[key]), stamp)
      })
    })
  }
}

export const observeShareMessage: Observer = (page, args) => observeShare('shareMessage', 'friend', page, args)
export const observeShareTimeline: Observer = (page, args) => observeShare('shareTimeline', 'timeline', page, args)
export const observeAddToFavorites: Observer = (page, args) => observeShare('addToFavorites', 'favorite', page, args)
