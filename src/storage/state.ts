import type { DropReport } from '../protocol/envelope'
import type { Props } from '../protocol/event'
import { toJson } from '../protocol/json'
import { parseStored } from './stored-json'

const STATE_VERSION = 1

/** Who is using the app, and the visit that is under way. */
export interface State {
  deviceId: string
  sessionId?: string
  userId?: string
  traits?: Props
  env?: string
  appVersion?: string
  /** Traits and common props together. */
  props?: Props
  /** The last time that the app is known to have been in front. */
  activeAt?: number
  /** Since when it has been in front, else 0. Found at start-up, it means that the app was killed there. */
  shownAt?: number
  /** The page that showed last. */
  path?: string
  /** The time of its view, until that has its `page_leave`. 0 if the view was not reported. */
  viewedAt?: number
}

/** Delivery's bookkeeping. */
export interface LedgerEntries {
  /** The key of the segment that is being filled. */
  open?: string
  /** The events queued, with the open segment counted as one: its own text says how many it has. */
  queued?: number
  dropped?: DropReport
}

/** What one launch leaves for the next, beside its queued events. */
export interface Saved {
  state: State
  ledger: LedgerEntries
}

/** Where that is kept. No method throws. */
export interface SavedPort {
  /** Calls back with nothing on a new device. */
  load(done: (saved?: Saved) => void): void
  save(saved: Saved): void
  erase(): void
}

/** Both parts are stored as one flat object. */
export function encodeSaved({ state, ledger }: Saved): string {
  return toJson({ v: STATE_VERSION, ...state, ...ledger })
}

/** Gives nothing for a text that is missing or holds garbage. */
export function decodeSaved(text: string | undefined): Saved | undefined {
  const stored = parseStored<State & LedgerEntries>(text)
  const { deviceId, open, queued, dropped } = stored
  if (typeof deviceId !== 'string') return undefined
  // A later release's fields stay in the state, so that a rollback keeps them.
  const state = { ...stored, deviceId, open: undefined, queued: undefined, dropped: undefined }
  return { state, ledger: { open, queued, dropped } }
}
