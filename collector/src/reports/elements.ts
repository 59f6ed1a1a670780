import { sql } from '../store/sql'
import { countWhere } from './functions'
import { MAX_ROWS } from './limits'
import { BY_ELEMENT, ELEMENT_COLUMNS, ELEMENT_NAME, namingApps } from './names'
import { inScope, IS_ACTION, without, type Answer, type Question } from './scope'

export async function elements({ store, scope }: Question): Answer<'elements'> {
  const [rows, events] = await Promise.all([
    store.query(
      sql`SELECT ${ELEMENT_NAME},
            ${countWhere(sql`type = 'exposure'`)} AS exposures,
            ${countWhere(sql`type = 'tap'`)} AS taps,
            ${countWhere(sql`type = 'share'`)} AS shares,
            ${countWhere(sql`type IN ('longpress', 'change', 'confirm')`)} AS otherActions,
            count(DISTINCT CASE WHEN type <> 'exposure' THEN device_key END) AS visitors
          FROM events WHERE ${inScope(without(scope, 'eleSn', 'element'))} AND (${IS_ACTION} OR type = 'exposure')
          GROUP BY ${BY_ELEMENT} ORDER BY taps DESC, count(*) DESC, ${BY_ELEMENT} LIMIT ${MAX_ROWS}`,
      {
        ...ELEMENT_COLUMNS,
        exposures: 'number',
        taps: 'number',
        shares: 'number',
        otherActions: 'number',
        visitors: 'number',
      },
    ),
    store.query(
      sql`SELECT name, count(*) AS "count", count(DISTINCT device_key) AS visitors
          FROM events WHERE ${inScope(without(scope, 'event'))} AND type = 'custom'
          GROUP BY name ORDER BY count(*) DESC, name LIMIT ${MAX_ROWS}`,
      { name: 'text', count: 'number', visitors: 'number' },
    ),
  ])
  return {
    elements: namingApps(scope, rows).map((row) => ({
      ...row,
      clickThroughRate: row.exposures ? row.taps / row.exposures : null,
    })),
    events,
  }
}
