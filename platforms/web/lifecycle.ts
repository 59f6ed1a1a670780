import { hideApp, isInFront, launchApp, showApp } from '../../src/capture/app'
import { showPage } from '../../src/capture/pages'
import { attempt } from '../../src/guard/guard'
import { onStop, submit } from '../../src/runtime/lifecycle'
import type { Page } from '../../src/runtime/page'
import { listen } from '../../src/runtime/signals'
import type { Moment } from '../../src/values/moment'
import type { Address } from './address'
import type { Arrival } from './arrival'
import { sendParting } from './beacon'
import { listenToWindow } from './dom-events'
import { watchIdleness } from './idle'
import { readLastPage } from './last-page'
import type { Network } from './network'
import type { TabState } from './tab-state'

/** Where the router is. It shows only while the tab does. */
let address: Address | undefined
let current: Page | undefined
let showIfVisible: (() => void) | undefined

/** For a router that knows where the app opens before it has a page. */
export function openApp(entrance: Address): void {
  address = entrance
  showIfVisible?.()
}

export function enterPage(page: Page): void {
  openApp((current = page))
}

export function routedPage(): Page | undefined {
  return current
}

export interface TabParts {
  prefix: string
  arrival: Arrival
  network: Network
  tabState: TabState
  idleMs: number
}

/** Follows the tab as it shows, hides, lies idle, is left and comes back from the back-forward cache. */
export function followTab({ prefix, arrival, network, tabState, idleMs }: TabParts): void {
  let { referrer, scene } = arrival
  const idleWatch = watchIdleness(idleMs, { onIdle: rest, onReturn: show })

  function show(): void {
    // A tab that opens in the background, or is prerendered, has not been viewed.
    if (!address || document.hidden || network.isLeaving) return
    idleWatch.start()
    if (!isInFront()) tabState.refresh()
    showApp({ path: address.path, query: address.query, scene })
    scene = undefined
    if (!current) return
    current.referrer = referrer ?? current.referrer
    referrer = undefined
    showPage(current)
  }

  /** The session goes on only if another tab has been in use. */
  function rest(end: Moment): void {
    tabState.refresh()
    submit(({ session }) => {
      session.endView(end)
      session.leave(end)
    })
    hideApp(Math.max(end.time, tabState.othersActiveAt()))
  }

  function hide(): void {
    idleWatch.stop()
    hideApp()
    sendParting(network)
  }

  if (arrival.isWithinVisit) launchApp()
  showIfVisible = show
  listenToWindow(['visibilitychange'], () => (document.hidden ? hide() : show()))
  listenToWindow(['pagehide'], () => {
    network.isLeaving = true
    hide()
  })
  listenToWindow(['pageshow'], () => {
    if (!network.isLeaving) return
    network.isLeaving = false
    referrer = readLastPage(prefix)
    show()
  })
  onStop(
    // The app's own `pagehide` handlers run after ours, and may track.
    listen({ stored: () => network.isLeaving && Promise.resolve().then(() => attempt(() => sendParting(network))) }),
    () => (showIfVisible = undefined),
  )
}
