import { all, sql } from '../store/sql'
import { MAX_ROWS } from './limits'
import { BY_ELEMENT, BY_PAGE, ELEMENT_COLUMNS, ELEMENT_NAME, namingApps, PAGE_COLUMNS, PAGE_NAME } from './names'
import { inScope, IS_ACTION, type Answer, type Question } from './scope'

const { compare } = new Intl.Collator('en', { numeric: true })

/** The values that the filters and a funnel's steps can take. */
export async function choices({ store, scope }: Question): Answer<'choices'> {
  const where = inScope(scope)
  const busiest = sql`ORDER BY count(*) DESC`
  const [sources, pages, elements, events] = await Promise.all([
    store.query(
      sql`SELECT env, platform, app_version FROM events WHERE ${where}
          GROUP BY env, platform, app_version ${busiest} LIMIT ${MAX_ROWS}`,
      { env: 'text', platform: 'text', app_version: 'text' },
    ),
    store.query(
      sql`SELECT ${PAGE_NAME} FROM events WHERE ${all(where, sql`type = 'page_view'`)}
          GROUP BY ${BY_PAGE} ${busiest}, ${BY_PAGE} LIMIT ${MAX_ROWS}`,
      PAGE_COLUMNS,
    ),
    store.query(
      sql`SELECT ${ELEMENT_NAME} FROM events WHERE ${all(where, IS_ACTION, sql`ele_sn <> '' OR element <> ''`)}
          GROUP BY ${BY_ELEMENT} ${busiest}, ${BY_ELEMENT} LIMIT ${MAX_ROWS}`,
      ELEMENT_COLUMNS,
    ),
    store.query(
      sql`SELECT name FROM events WHERE ${all(where, sql`type = 'custom' AND name <> ''`)}
          GROUP BY name ${busiest}, name LIMIT ${MAX_ROWS}`,
      { name: 'text' },
    ),
  ])
  const valuesOf = (column: keyof (typeof sources)[number]): string[] =>
    [...new Set(sources.map((row) => row[column]))].filter(Boolean).sort(compare)

  return {
    envs: valuesOf('env'),
    platforms: valuesOf('platform'),
    appVersions: valuesOf('app_version').reverse(),
    pages: namingApps(scope, pages),
    elements: namingApps(scope, elements),
    events: events.map((row) => row.name),
  }
}
