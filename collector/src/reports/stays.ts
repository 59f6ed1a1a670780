// A stay is reported when its page is left, and belongs to the time at which the page was shown.
import { addDays, startOfDay } from '../calendar'
import { all, sql, type Sql } from '../store/sql'
import { prop } from './functions'
import { MAX_STAY_MS } from './limits'
import { inRange, passesFilters, type Question, type Scope } from './scope'

export const SHOWN_AT = sql`(ts - duration_ms)`

/** The `page_leave` events of the range's views. A longer stay than `MAX_STAY_MS` is a wrong clock or an idle screen. */
export function isStayIn({ calendar }: Question, scope: Scope): Sql {
  const dayAfter = addDays(scope.to, 1)
  return all(
    inRange({ from: scope.from, to: dayAfter }),
    passesFilters(scope),
    sql`type = 'page_leave' AND duration_ms <= ${MAX_STAY_MS}`,
    sql`${SHOWN_AT} >= ${startOfDay(calendar, scope.from)} AND ${SHOWN_AT} < ${startOfDay(calendar, dayAfter)}`,
  )
}

/** The page that holds a web view has a stay that covers those inside it. A filter may have left that page out. */
export function isCountedOnce({ filters }: Scope): Sql {
  // The CASE spares the store from parsing every stay's props.
  const isOutsideWebView = sql`
    CASE WHEN platform = 'web' AND props LIKE '%web_view%' THEN ${prop('web_view')} <> 'true' ELSE true END`
  return all(!filters.platform && !filters.pageSn && !filters.path && isOutsideWebView)
}
