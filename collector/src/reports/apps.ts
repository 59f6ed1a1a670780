import { may } from '../access/access'
import { sql } from '../store/sql'
import { MAX_ROWS } from './limits'
import { IS_RELEASED, type Answer, type Question } from './scope'

/**
 * Every app that the store knows, busiest first. Under '' are the hits that named no app, and all that was rejected,
 * whose app ids may be junk.
 */
export async function apps({ store, access, now }: Question): Answer<'apps'> {
  const rows = await store.query(
    sql`SELECT app_id AS appId, max(last_day) AS lastDay, max(is_released) AS hasReleased FROM (
          SELECT app_id, max(day) AS last_day, count(*) AS n, CASE WHEN ${IS_RELEASED} THEN 1 ELSE 0 END AS is_released
          FROM events GROUP BY app_id, env
          UNION ALL SELECT app_id, max(day) AS last_day, count(*) AS n, 0 AS is_released FROM hits GROUP BY app_id
          UNION ALL SELECT app_id, max(day) AS last_day, count(*) AS n, 0 AS is_released FROM totals GROUP BY app_id
          UNION ALL SELECT '' AS app_id, day AS last_day, count(*) AS n, 0 AS is_released FROM rejected GROUP BY day
        ) AS seen GROUP BY app_id ORDER BY sum(n) DESC, app_id LIMIT ${MAX_ROWS}`,
    { appId: 'text', lastDay: 'day', hasReleased: 'number' },
  )
  return {
    timeZone: store.timeZone,
    today: now.day,
    apps: rows.map(({ appId, lastDay }) => ({ appId, lastDay })),
    released: rows.filter((row) => row.hasReleased).map((row) => row.appId),
    ...(!may(access, 'events') && { isReportsOnly: true }),
  }
}
