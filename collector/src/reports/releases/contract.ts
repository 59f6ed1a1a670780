// What `reports/releases` answers. `before` is the version `against`, and `now` the version `appVersion`.
import type { Verdict } from '../../../../src/plan/release'
import type { EventType } from '../../../../src/protocol/event'
import type { Frame } from '../../stacks/contract'

export const MAX_SIGNALS = 2_000

export interface Sides<Figure> {
  before: Figure
  now: Figure
}

/** What is compared: a page's views or, on one page, an element's events of one type, a custom event or a timing. */
export interface Signal {
  type: EventType
  pageSn: string
  path: string
  title: string
  eleSn: string
  /** The element's key, or the name of the event or the timing. */
  name: string
}

export interface RateRow extends Signal, Sides<{ count: number; rate: number | null }> {
  /** Set where only this platform's events are flagged. The row's figures are then its own. */
  platform: string
  /** Sessions serve for a page's own views, and where its page has none. */
  per: 'view' | 'session'
  /** The count that the earlier rates would give, on the platforms that both versions have. */
  expected: number | null
  /** `removed` was taken out of the plan, and `new` is what the earlier version never sent. */
  status: 'silent' | 'doubled' | 'steady' | 'too-early' | 'new' | 'removed'
}

/** Each side has the prop's usual type, or '' where it is lost. */
export interface PropChange extends Signal, Sides<string> {
  /** Set where only this platform's events are flagged. */
  platform: string
  prop: string
}

export interface NewError {
  /** Set where the earlier version had it, but only on other platforms. The count is then this one's. */
  platform: string
  /** The commonest first, each as the filter `error` takes it. */
  wordings: string[]
  count: number
  /** Whether it is too frequent for the earlier version to have missed it by chance. */
  isFlagged: boolean
  frames: Frame[]
}

export interface TimingRow extends Signal, Sides<{ count: number; p75Ms: number }> {
  platform: string
  status: 'slower' | 'steady' | 'too-early'
}

export interface Misdeclared {
  /** The custom event's. */
  name: string
  prop: string
  fault: 'missing' | 'mistyped' | 'undeclared'
  /** The type, or the allowed values. */
  declared: string
  /** The part of the sampled events that had the fault. */
  share: number
}

export interface PlanGaps {
  /** `countBefore` is how often the earlier version sent it. The type `tap` stands for any use of an element. */
  unseen: (Signal & { countBefore: number })[]
  unplanned: (Signal & { count: number })[]
  misdeclared: Misdeclared[]
}

export interface ReleaseReport extends Verdict {
  rates: RateRow[]
  props: PropChange[]
  errors: NewError[]
  timings: TimingRow[]
  /** Null where no plan was pushed for the version. */
  plan: PlanGaps | null
  /** Whether there are more signals than are compared. */
  isCut: boolean
  /**
   * Whether a filter by page, session, visitor or field narrows what is compared. The versions, what is never seen and
   * which errors are known still come from all events.
   */
  isFiltered: boolean
}
