import { sql } from '../store/sql'
import type { RequestRow } from './contract'
import { errorGroups } from './error-groups'
import { last, median, prop } from './functions'
import { MAX_ROWS } from './limits'
import { inScope, REQUEST_URL, without, type Answer, type Question } from './scope'

async function requests({ store, scope }: Question): Promise<RequestRow[]> {
  const groups = sql`method, url, kind, status`
  return store.query(
    sql`SELECT * FROM (
          SELECT ${groups}, ${last(sql`said`)} AS message, count(*) AS "count", count(DISTINCT device_key) AS visitors,
            ${median(sql`duration_ms`)} AS medianMs, max(ts) AS lastSeen,
            row_number() OVER (PARTITION BY kind = 'slow' ORDER BY count(*) DESC, ${groups}) AS place
          FROM (
            SELECT ${prop('method')} AS method, ${REQUEST_URL} AS url, ${prop('kind')} AS kind,
              ${prop('status')} AS status, ${prop('message')} AS said, device_key, duration_ms, ts
            FROM events WHERE ${inScope(without(scope, 'requestUrl'))} AND type = 'request'
          ) AS requests GROUP BY ${groups}
        ) AS ranked WHERE place <= ${MAX_ROWS} ORDER BY place`,
    {
      method: 'text',
      url: 'text',
      kind: 'text',
      status: 'number',
      message: 'text',
      count: 'number',
      visitors: 'number',
      medianMs: 'number?',
      lastSeen: 'number',
    },
  )
}

export async function errors(question: Question): Answer<'errors'> {
  const [groups, calls] = await Promise.all([errorGroups(question), requests(question)])
  return {
    errors: groups,
    failedRequests: calls.filter(({ kind }) => kind !== 'slow'),
    slowRequests: calls.filter(({ kind }) => kind === 'slow'),
  }
}
