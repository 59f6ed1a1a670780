// The bounds of the reports. The dashboard is compiled against them, to say when a list is cut.

/** A table holds its busiest rows, up to this many. */
export const MAX_ROWS = 1_000
/** Each carries a stack and breadcrumbs. */
export const MAX_ERROR_GROUPS = 200
/** Each carries up to 8 KB of what was sent. */
export const MAX_REJECTED_REASONS = 100
export const MAX_RANGE_DAYS = 366
export const MAX_FUNNEL_STEPS = 8
export const MAX_FUNNEL_GROUPS = 100
/** Of `where`, and of each step's `stepWhere`. */
export const MAX_CONDITIONS = 10
export const MAX_STAY_MS = 6 * 3_600_000
/** A breakdown has a series of its own for this many of its busiest keys. */
export const CHARTED_KEYS = 5
export const MAX_RETURN_PERIODS = { day: 30, week: 12 }
export const MAX_SHARERS = 100
/** An open is put down to a share that was made up to this long before the range. */
export const CARD_LIFE_DAYS = 30
export const MAX_PATH_DEPTH = 6
export const PAGES_PER_PATH_STEP = 7
