// What the routes under /api/v1/reports take. The dashboard is compiled against these lists.

/** What the hosts call a build that the public uses. The web and quick apps have no `env` unless the app sets one. */
export const RELEASED_ENVS = ['', 'release', 'production', 'gray', 'prod']

// In each of these, the first is the default.
export const BUILDS = ['all', 'released', 'unreleased'] as const
export const RETENTION_PERIODS = ['day', 'week'] as const
export const RETENTION_COHORTS = ['new', 'active'] as const
export const ERROR_GROUPINGS = ['message', 'source'] as const
export const PATH_DIRECTIONS = ['from', 'to'] as const

/** These keep the events that have the value. */
const SOURCE_FILTERS = ['appId', 'builds', 'env', 'platform', 'appVersion'] as const
export const PAGE_FILTERS = ['pageSn', 'path'] as const
export const VISITOR_FILTERS = ['userId', 'deviceId'] as const
/** These keep the whole of each session in which the thing happened. */
export const SESSION_FILTERS = [
  'eleSn',
  'element',
  'event',
  'scene',
  'utmSource',
  'utmCampaign',
  'referrerAppId',
  'error',
  'requestUrl',
] as const
/** All but those of the source. In the dashboard they come from choosing a row. */
export const ROW_FILTERS = [...PAGE_FILTERS, ...SESSION_FILTERS, ...VISITOR_FILTERS] as const
export const FILTERS = [...SOURCE_FILTERS, ...ROW_FILTERS] as const

export type FilterName = (typeof FILTERS)[number]
export type Filters = Partial<Record<FilterName, string>>

/** A subject, such as a funnel's step, is written `kind:value`. */
export const STEP_KINDS = ['pageSn', 'path', 'eleSn', 'element', 'event'] as const
export type StepKind = (typeof STEP_KINDS)[number]
