import type { Props } from '../protocol/event'
import { sharedState } from '../runtime/copies'
import { submit } from '../runtime/lifecycle'
import { momentOf } from '../values/moment'
import { normalisePath, type Query } from '../values/query'
import { snapshot, toName } from '../values/snapshot'
import { hidePage, shownPage } from './pages'

/** How the user came in. */
export interface Entrance {
  path?: string
  scene?: unknown
  query?: Query
  /** The app that opened this one. */
  referrerAppId?: unknown
  isCrawler?: boolean
}

const app = sharedState<{ phase: 'new' | 'behind' | 'inFront' }>('app', () => ({ phase: 'new' }))

export function isLaunched(): boolean {
  return app().phase !== 'new'
}

export function isInFront(): boolean {
  return app().phase === 'inFront'
}

function reportEntrance(type: 'app_launch' | 'app_show', entrance: Entrance): void {
  const { path, scene, query } = entrance
  const channel: Props = { scene, query, referrer_app_id: toName(entrance.referrerAppId) }
  for (const key in query) if (key.startsWith('utm_')) channel[key] = query[key]
  const props = snapshot(channel)
  submit((tracker, time) => {
    const record = (): void => tracker.record(tracker.locate(path && normalisePath(path)), { type, time, props })
    if (type === 'app_show') tracker.session.enter(time, record)
    else record()
  })
}

/** With no `entrance` nothing is reported: the app goes on with a visit that was launched elsewhere. */
export function launchApp(entrance?: Entrance): void {
  if (isLaunched()) return
  app().phase = 'behind'
  if (entrance?.isCrawler) submit((tracker) => tracker.muteCrawler())
  if (entrance) reportEntrance('app_launch', entrance)
}

export function showApp(entrance: Entrance): void {
  launchApp(entrance)
  if (isInFront()) return
  app().phase = 'inFront'
  reportEntrance('app_show', entrance)
}

/** The app may never run again, so all that waits is stored and sent. `leftAt` is for a host that tells of it late. */
export function hideApp(leftAt?: number): void {
  if (!isInFront()) return
  app().phase = 'behind'
  hidePage(shownPage())
  submit(({ session, queue, sender, platform }, time) => {
    session.leave(momentOf(platform, leftAt ?? time))
    queue.mend()
    sender.flush()
    // The app's own hook runs after this, and what it tracks must leave too.
    sender.hurry()
  })
}
