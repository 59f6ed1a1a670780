import { setConsent } from '../../src/api/consent'
import { setUser } from '../../src/api/identity'
import type { Queue } from '../../src/delivery/queue'
import { attempt } from '../../src/guard/guard'
import { currentTracker, submitFirst } from '../../src/runtime/lifecycle'
import type { Saved, SavedPort, State } from '../../src/storage/state'
import type { Tracker } from '../../src/tracker/tracker'
import { randomId } from '../../src/values/random-id'
import { listenToWindow } from './dom-events'
import { closeKilledTab, createFrontRecord, findKilledTabs, listFrontTabs } from './front-tabs'
import { eraseLastPage, noteLastPage } from './last-page'
import { createSharedFacts, type TabFacts } from './shared-facts'
import { removeItem, setItem } from './web-storage'

/** Set and removed at once: the other tabs hear of it, and nothing stays. */
const DENIAL_KEY = 'denied'

/** The tracker saves its state as if it were alone. This keeps that state among several tabs. */
export interface TabState extends SavedPort {
  /** Takes in what other tabs have changed. */
  refresh(): void
  /** The last time that another tab is known to have been in front, or 0. */
  othersActiveAt(): number
}

/** Events that waited for consent were made under ids that another tab has since forestalled. */
function renameWaiting({ segments }: Queue, before: State, after: State): void {
  for (const { events } of segments) {
    for (const rows of events) {
      rows[0] = rows[0].replace(before.deviceId, after.deviceId).replace(before.sessionId!, after.sessionId!)
    }
  }
}

/** Tells the tracker what the merge with other tabs has changed. */
function adopt(tracker: Tracker, merged: State & TabFacts): void {
  const { store, queue } = tracker
  const { deviceId, sessionId, activeAt, userId, traits, dropped } = merged
  const { state } = store
  if (deviceId !== state.deviceId || sessionId !== state.sessionId) {
    if (tracker.permission() !== 'granted') renameWaiting(queue, state, merged)
    store.updateState({ deviceId, sessionId })
  }
  if (activeAt) store.noteActivity(activeAt)
  if (dropped !== store.ledger.dropped) store.updateLedger({ dropped })
  if (userId !== state.userId || traits !== state.traits) setUser(store, userId, traits)
}

export function createTabState(prefix: string): TabState {
  const facts = createSharedFacts(prefix)
  const keepFrontRecord = createFrontRecord(prefix)
  let isDeniedElsewhere = false

  function merge({ state, ledger }: Saved, mayWrite: boolean): void {
    const merged = facts.merge({ ...state, dropped: ledger.dropped }, mayWrite)
    // There is none while it stops.
    const tracker = currentTracker()
    if (tracker) adopt(tracker, merged)
  }

  function save(saved: Saved): void {
    merge(saved, true)
    keepFrontRecord(saved)
    const { shownAt, path } = saved.state
    if (shownAt && path) noteLastPage(prefix, path)
  }

  function refresh(): void {
    const tracker = currentTracker()
    if (tracker?.permission() === 'granted') save(tracker.store)
    else if (tracker?.permission() === 'pending') merge(tracker.store, false)
  }

  listenToWindow(['storage'], ({ key, newValue }: StorageEvent) => {
    if (!newValue) return
    if (facts.holds(key!)) refresh()
    if (key !== prefix + DENIAL_KEY || currentTracker()?.permission() === 'denied') return
    isDeniedElsewhere = true
    setConsent('denied')
  })

  return {
    refresh,
    othersActiveAt: facts.othersActiveAt,
    save,

    load: (done) =>
      findKilledTabs(prefix, (killed) => {
        const stored = facts.merge<TabFacts>({}, false)
        const state = { ...stored, deviceId: stored.deviceId || randomId(), dropped: undefined }
        // A kill ends the session too, unless another tab has carried it on.
        const isAlone = listFrontTabs(prefix).length === killed.length
        if (isAlone && killed.some((tab) => tab.activeAt >= state.activeAt!)) state.activeAt = 0
        submitFirst((tracker) => killed.forEach((tab) => attempt(() => closeKilledTab(tracker, tab))))
        done({ state, ledger: { dropped: stored.dropped } })
      }),

    erase() {
      facts.erase()
      keepFrontRecord()
      eraseLastPage(prefix)
      if (!isDeniedElsewhere && setItem(prefix + DENIAL_KEY, '1')) removeItem(prefix + DENIAL_KEY)
      isDeniedElsewhere = false
    },
  }
}
