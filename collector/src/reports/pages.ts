import { sql } from '../store/sql'
import { meetingAll } from './fields'
import { first, last, median, POSITION } from './functions'
import { MAX_ROWS } from './limits'
import { BY_PAGE, namingApps, PAGE_COLUMNS, PAGE_KEY, PAGE_NAME } from './names'
import { PAGE_FILTERS } from './options'
import { inScope, without, type Answer, type Question } from './scope'
import { isStayIn } from './stays'

export async function pages(question: Question): Answer<'pages'> {
  const scope = without(question.scope, ...PAGE_FILTERS)
  const isView = sql`${inScope(scope)} AND type = 'page_view'`
  const views = sql`
    SELECT min(${PAGE_KEY}) AS viewed_page, ${PAGE_NAME}, count(*) AS pv, count(DISTINCT device_key) AS uv
    FROM events WHERE ${isView} GROUP BY ${BY_PAGE}`
  const stays = sql`
    SELECT ${PAGE_KEY} AS left_page, avg(duration_ms) AS meanStayMs, ${median(sql`duration_ms`)} AS medianStayMs
    FROM events WHERE ${isStayIn(question, scope)} GROUP BY left_page`
  // A session's first and last views are found among all of them, and count only if they meet the conditions.
  const isCounted = meetingAll(scope.where)
  const countedPage = isCounted ? sql`CASE WHEN ${isCounted} THEN ${PAGE_KEY} ELSE 0 END` : PAGE_KEY
  const routes = sql`
    SELECT entry_page, exit_page, count(*) AS n FROM (
      SELECT ${first(countedPage, POSITION)} AS entry_page, ${last(countedPage, POSITION)} AS exit_page
      FROM events WHERE ${inScope({ ...scope, where: [] })} AND type = 'page_view' GROUP BY session_key
    ) AS sessions GROUP BY entry_page, exit_page`
  const ends = sql`
    SELECT CASE WHEN is_entry = 1 THEN entry_page ELSE exit_page END AS end_page,
      sum(n * is_entry) AS entries, sum(n * (1 - is_entry)) AS exits
    FROM (${routes}) AS routes CROSS JOIN (SELECT 1 AS is_entry UNION ALL SELECT 0 AS is_entry) AS sides
    GROUP BY end_page`

  const rows = await question.store.query(
    sql`SELECT appId, pageSn, path, title, pv, uv, meanStayMs, medianStayMs, entries, exits FROM (${views}) AS views
        LEFT JOIN (${stays}) AS stays ON views.viewed_page = stays.left_page
        LEFT JOIN (${ends}) AS ends ON views.viewed_page = ends.end_page
        ORDER BY pv DESC, pageSn = '', pageSn, path, appId LIMIT ${MAX_ROWS}`,
    {
      ...PAGE_COLUMNS,
      pv: 'number',
      uv: 'number',
      meanStayMs: 'number?',
      medianStayMs: 'number?',
      entries: 'number',
      exits: 'number',
    },
  )
  return { pages: namingApps(scope, rows) }
}
