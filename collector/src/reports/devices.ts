import { join, sql } from '../store/sql'
import type { DeviceRow } from './contract'
import { textOf } from './fields'
import { MAX_ROWS } from './limits'
import { inScope, type Answer, type Question } from './scope'

const FIELDS = ['device.model', 'device.os', 'device.network']

/** The devices that viewed a page. One that changed its network counts for both. */
export async function devices({ store, scope }: Question): Answer<'devices'> {
  const tables = FIELDS.map(
    (field) => sql`
      SELECT * FROM (
        SELECT ${field} AS field, ${textOf(field)} AS "key", count(DISTINCT device_key) AS visitors
        FROM seen GROUP BY "key" ORDER BY visitors DESC, "key" NULLS LAST LIMIT ${MAX_ROWS}
      ) AS busiest`,
  )
  const rows = await store.query(
    sql`WITH seen AS (SELECT DISTINCT device, device_key FROM events WHERE ${inScope(scope)} AND type = 'page_view')
        SELECT * FROM (${join(tables, sql` UNION ALL `)}) AS lists ORDER BY visitors DESC, "key" NULLS LAST`,
    { field: 'text', key: 'text?', visitors: 'number' },
  )
  const [models, systems, networks] = FIELDS.map((wanted): DeviceRow[] =>
    rows.filter(({ field }) => field === wanted).map(({ key, visitors }) => ({ key, visitors })),
  )
  return { models, systems, networks }
}
