// What the routes under /api/v1/reports answer. The dashboard is compiled against these types.
// Absent text is '', and a figure that has nothing to be worked out from is null.
import type { TrackedEvent } from '../../../src/protocol/event'
import type { Frame } from '../stacks/contract'
import type { PATH_DIRECTIONS, RETENTION_COHORTS, RETENTION_PERIODS } from './options'
import type { ReleaseReport } from './releases/contract'

/** Days as YYYY-MM-DD, both included. */
export interface Range {
  from: string
  to: string
}

/** A page is known by its `pageSn`, or without one by its `path`. The other fields are the latest seen. */
export interface PageName {
  /** Only in a report on all apps. */
  appId?: string
  pageSn: string
  path: string
  title: string
}

/** An element is known by its page and its `eleSn`, or without one its key. */
export interface ElementName extends PageName {
  eleSn: string
  element: string
}

export interface Traffic {
  pv: number
  uv: number
  sessions: number
  people: number
  newPeople: number
  stayPerSessionMs: number | null
  bounceRate: number | null
}

/** A series goes by hour for a single day, else by day. It ends at the present. */
export interface Point {
  day: string
  hour?: number
}

export interface Period extends Range {
  totals: Traffic
  series: (Traffic & Point)[]
}

export interface PageRow extends PageName {
  pv: number
  uv: number
  meanStayMs: number | null
  medianStayMs: number | null
  entries: number
  exits: number
}

export interface ElementRow extends ElementName {
  exposures: number
  taps: number
  clickThroughRate: number | null
  shares: number
  otherActions: number
  visitors: number
}

export interface Reach {
  sessions: number
  visitors: number
}

export interface Counter {
  name: string
  total: number
  children: Counter[]
}

export interface FunnelStep {
  step: string
  /** Devices, and their time since the first step. */
  visitors: number
  medianElapsedMs: number | null
  /** The same for people, who may change device on the way. */
  people: number
  medianPersonElapsedMs: number | null
}

/** A field's value as text, or null where it is absent. */
export type Key = string | null

export interface DeviceRow {
  key: Key
  visitors: number
}

export interface Measures {
  /** A page's views, an element's uses, or an event's times. */
  count: number
  people: number
  /** Of the field `value`, where it is a number. */
  sum: number | null
  mean: number | null
  /** These three are an element's alone. */
  exposures?: number
  taps?: number
  clickThrough?: number | null
}

export interface Cohort extends Range {
  people: number
  isUnfinished: boolean
  /** One for each later period that has begun. */
  returns: { people: number; rate: number | null; isUnfinished: boolean }[]
}

/** The pages at one step, busiest first. A last one with no `page` stands for the rest. */
export type PathStep = {
  page: PageName | null
  sessions: number
  /** Those that go no further: they left here or, going backwards, entered here. */
  ended: number
}[]

/** `from` is an index into `steps[step]`, and `to` into the step after it. */
export interface PathLink {
  step: number
  from: number
  to: number
  sessions: number
}

export interface ErrorGroup {
  /** The name and the message with its ids masked: the value for the filter `error`. */
  error: string
  count: number
  visitors: number
  firstSeen: number
  lastSeen: number
  versions: { appVersion: string; count: number }[]
  /** With `group=source`: its messages, of which `error` is the first. */
  wordings?: { error: string; count: number }[]
  latest: TrackedEvent
  /** The latest case's stack, if a source map has any frame of it. */
  frames?: Frame[]
}

export interface RequestRow {
  method: string
  /** With its ids masked: the value for the filter `requestUrl`. */
  url: string
  kind: string
  status: number
  message: string
  count: number
  visitors: number
  medianMs: number | null
  lastSeen: number
}

export interface TimingRow {
  name: string
  count: number
  p50Ms: number
  p75Ms: number
  p95Ms: number
}

export interface LiveEvent {
  /** The event's time, corrected for a wrong clock. */
  at: number
  event: TrackedEvent
}

export interface ShareFigures {
  sharers: number
  shares: number
  opens: number
  /** For each share that `shareChain()` followed. */
  opensPerShare: number | null
  /** Those who opened a card, those of them first seen that day, and those who then did the `goal`. */
  people: number
  newPeople: number
  converted: number | null
}

export interface Reports {
  apps: {
    timeZone: string
    today: string
    apps: { appId: string; lastDay: string }[]
    /** The apps that have events from a released build. */
    released: string[]
    /** Set for a token that may not see raw events, or filter by a user or a device. */
    isReportsOnly?: true
  }
  choices: {
    envs: string[]
    platforms: string[]
    appVersions: string[]
    pages: PageName[]
    elements: ElementName[]
    events: string[]
  }
  overview: { current: Period; previous: Period }
  pages: { pages: PageRow[] }
  elements: { elements: ElementRow[]; events: { name: string; count: number; visitors: number }[] }
  channels: {
    scenes: (Reach & { platform: string; scene: string })[]
    utmSources: (Reach & { name: string })[]
    utmCampaigns: (Reach & { name: string })[]
    referrerApps: (Reach & { name: string })[]
    counters: Counter[]
  }
  funnel: {
    windowMinutes: number
    steps: FunnelStep[]
    /** With `by`: the people at each step, by the field's value at their first. */
    groups?: { key: Key; people: number[] }[]
    isCut?: boolean
  }
  devices: { models: DeviceRow[]; systems: DeviceRow[]; networks: DeviceRow[] }
  breakdown: {
    totals: Measures
    series: (Measures & Point)[]
    rows: (Measures & { key: Key })[]
    /** Whether there are more keys than `rows` has. The totals cover them all. */
    isCut: boolean
    seriesByKey: { key: Key; series: (Measures & Point)[] }[]
  }
  /** With `isCut`, these two may lack rare entries. */
  fields: { fields: { field: string; isNumeric: boolean }[]; isCut: boolean }
  values: { values: string[]; isCut: boolean }
  shares: {
    totals: ShareFigures
    /** False while no app in the report uses `shareChain()`. */
    isFollowed: boolean
    pages: (PageName & ShareFigures)[]
    elements: (ElementName & ShareFigures)[]
    depths: (ShareFigures & { depth: number })[]
    /** By the field `by` of the share. */
    values: (ShareFigures & { key: Key })[]
    /** Empty for a token that may not see ids. */
    sharers: (ShareFigures & { userId: string; deviceId: string })[]
  }
  retention: {
    period: (typeof RETENTION_PERIODS)[number]
    cohort: (typeof RETENTION_COHORTS)[number]
    cohorts: Cohort[]
    /** Each later period's rate, over the cohorts that have finished it. */
    curve: (number | null)[]
  }
  /** `steps` lead away from the page: later views for `from`, and earlier ones for `to`. */
  paths: { direction: (typeof PATH_DIRECTIONS)[number]; steps: PathStep[]; links: PathLink[] }
  errors: { errors: ErrorGroup[]; failedRequests: RequestRow[]; slowRequests: RequestRow[] }
  timings: { overall: TimingRow[]; byPage: (TimingRow & PageName)[] }
  releases: ReleaseReport
  live: {
    activeVisitors: number
    events: LiveEvent[]
    cursor?: string
    rejected: { reason: string; count: number; lastSeen: number; sample: string }[]
    dropped: { reason: string; count: number; devices: number; lastSeen: number }[]
  }
}

export type ReportName = keyof Reports
