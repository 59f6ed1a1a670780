import { sql } from '../store/sql'
import { percentile } from './functions'
import { MAX_ROWS } from './limits'
import { BY_PAGE, namingApps, PAGE_COLUMNS, PAGE_NAME } from './names'
import { PAGE_FILTERS } from './options'
import { inScope, without, type Answer, type Question } from './scope'

/** Each timing has its own `MAX_ROWS` pages. Past this in all, each gives up its least busy ones. */
const MAX_PAGE_ROWS = 20 * MAX_ROWS
const DURATION = sql`duration_ms`
const FIGURES = sql`name, count(*) AS "count", ${percentile(DURATION, sql`0.5`)} AS p50Ms,
  ${percentile(DURATION, sql`0.75`)} AS p75Ms, ${percentile(DURATION, sql`0.95`)} AS p95Ms`
const COLUMNS = { name: 'text', count: 'number', p50Ms: 'number', p75Ms: 'number', p95Ms: 'number' } as const
const IS_TIMING = sql`type = 'timing' AND duration_ms IS NOT NULL`

export async function timings({ store, scope }: Question): Answer<'timings'> {
  const ranked = sql`
    SELECT ${PAGE_NAME}, ${FIGURES}, row_number() OVER (PARTITION BY name ORDER BY count(*) DESC, ${BY_PAGE}) AS place
    FROM events WHERE ${inScope(without(scope, ...PAGE_FILTERS))} AND ${IS_TIMING} GROUP BY name, ${BY_PAGE}`
  const [overall, byPage] = await Promise.all([
    store.query(
      sql`SELECT ${FIGURES} FROM events WHERE ${inScope(scope)} AND ${IS_TIMING}
          GROUP BY name ORDER BY count(*) DESC, name LIMIT ${MAX_ROWS}`,
      COLUMNS,
    ),
    store.query(
      sql`SELECT * FROM (
            SELECT * FROM (${ranked}) AS ranked WHERE place <= ${MAX_ROWS}
            ORDER BY place, "count" DESC, name LIMIT ${MAX_PAGE_ROWS}
          ) AS kept ORDER BY "count" DESC, name, place`,
      { ...PAGE_COLUMNS, ...COLUMNS },
    ),
  ])
  return { overall, byPage: namingApps(scope, byPage) }
}
