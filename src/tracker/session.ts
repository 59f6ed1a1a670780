import type { Place } from '../plan/plan'
import type { ClockPort } from '../ports/ports'
import type { State } from '../storage/state'
import type { Store } from '../storage/store'
import { elapsedMs, momentOf, type Moment } from '../values/moment'
import { randomId } from '../values/random-id'
import type { Recorder } from './recorder'

/** The session, the app's time in front and the visit to a page. */
export interface Session {
  /** The app has come to the front. `record` reports that, under the session that it starts. */
  enter(time: number, record: () => void): void
  /** Reports the `app_hide`, if its `app_show` was reported. */
  leave(end: Moment): void
  /** A page has shown. `record` reports its view, and is left out for a page that is not reported. */
  startView(path: string, time: number, record?: () => void): void
  /** Reports the `page_leave`, if the view was reported. */
  endView(end: Moment): void
  /** Forgets the stays that are under way, and with `shownAt` starts the time in front afresh. */
  forgetStays(shownAt?: number): void
  /** Reports the ends of the visit that a kill cut off, under the facts stored with it. */
  recover(killed: State): void
}

export interface SessionParts {
  store: Store
  recorder: Recorder
  clock: ClockPort
  locate(path: string | undefined): Place
  timeoutMs: number
}

type StayType = 'page_leave' | 'app_hide'

/** It takes up the stored session, or starts a new one. */
export function createSession({ store, recorder, clock, locate, timeoutMs }: SessionParts): Session {
  const { state } = store
  /** Where each stay began on the monotonic clock, which means nothing to another launch and so is not stored. */
  const steadyStarts: Partial<Record<StayType, number>> = {}

  function recordStay(type: StayType, start: number, end: Moment): void {
    const durationMs = elapsedMs({ time: start, steady: steadyStarts[type] }, end)
    recorder.record(locate(state.path), { type, time: end.time, durationMs })
  }

  /** Starts a new session when the app has been away for longer than the timeout. */
  function resume(time: number): void {
    const isAlive = Math.abs(time - state.activeAt!) < timeoutMs
    store.updateState({ activeAt: time, sessionId: isAlive ? state.sessionId : randomId() })
  }

  /** One write stores the change and the ledger's entry for its event. */
  function change(changes: Partial<State>, record: () => void): void {
    store.updateState(changes)
    record()
    store.save()
  }

  resume(clock.now())

  return {
    enter(time, record) {
      resume(time)
      steadyStarts.app_hide = steadyStarts.page_leave = momentOf(clock, time).steady
      // An app may call a page's `onShow` in the background, and that time is no stay.
      change({ shownAt: time, viewedAt: state.viewedAt && time }, record)
    },

    leave(end) {
      const { shownAt } = state
      change({ shownAt: 0, activeAt: end.time }, () => shownAt && recordStay('app_hide', shownAt, end))
    },

    startView(path, time, record) {
      steadyStarts.page_leave = momentOf(clock, time).steady
      if (record) change({ path, viewedAt: time }, record)
      else store.updateState({ path })
    },

    endView(end) {
      const { viewedAt } = state
      if (viewedAt) change({ viewedAt: 0 }, () => recordStay('page_leave', viewedAt, end))
    },

    forgetStays(shownAt = 0) {
      steadyStarts.app_hide = momentOf(clock, shownAt).steady
      store.updateState({ shownAt, viewedAt: 0 })
    },

    recover(killed) {
      // One millisecond on, so that these sort after the last event: their `seq` is of this launch.
      const time = killed.activeAt! + 1
      const end = (type: StayType, start: number): void =>
        recorder.record(
          locate(killed.path),
          { type, time, durationMs: elapsedMs({ time: start }, { time }), props: { recovered: true } },
          recorder.reserve(time, killed),
        )
      if (killed.viewedAt) end('page_leave', killed.viewedAt)
      if (killed.shownAt) end('app_hide', killed.shownAt)
    },
  }
}
