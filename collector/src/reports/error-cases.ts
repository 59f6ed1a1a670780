// A case is one wording of an error, with one stack, in one build. Its frames need resolving only once.
import { may } from '../access/access'
import type { Frame } from '../stacks/contract'
import { culpritOf, placeOf } from '../stacks/place'
import { resolveStacks } from '../stacks/resolve'
import { sql, type Sql } from '../store/sql'
import { keyOf, last, matchesOf, prop } from './functions'
import { ERROR_GROUP, type Question } from './scope'

const MAX_CASES = 2_000
const MAX_STACK_CHARS = 8_000

/** Of a stack only the files and positions count, as it may begin with the message and the ids in that. */
export const CASE_KEY = keyOf(
  sql`app_id, app_version, platform, ${ERROR_GROUP}, ${matchesOf(prop('stack'), '[^ (@\n]*:[0-9]+:[0-9]+')}`,
)

export interface ErrorCase {
  key: number
  platform: string
  /** As the filter `error` takes it. */
  error: string
  count: number
  frames: Frame[]
  /** The same for every wording of one bug. It is unset where no map has the app's innermost frame. */
  bug?: string
}

/** The busiest cases among the errors that match `where`. */
export async function errorCases({ store }: Question, where: Sql): Promise<ErrorCase[]> {
  const rows = await store.query(
    sql`SELECT case_key, appId, appVersion, platform, error, ${last(sql`error_name`)} AS error_name, count(*) AS n,
          ${last(sql`substring(frames, 1, ${MAX_STACK_CHARS})`)} AS stack
        FROM (
          SELECT ${CASE_KEY} AS case_key, app_id AS appId, app_version AS appVersion, platform, ${ERROR_GROUP} AS error,
            ${prop('name')} AS error_name, ${prop('stack')} AS frames, ts
          FROM events WHERE ${where} AND type = 'error'
        ) AS errors GROUP BY case_key, appId, appVersion, platform, error ORDER BY n DESC, error, stack LIMIT ${MAX_CASES}`,
    {
      case_key: 'number',
      appId: 'text',
      appVersion: 'text',
      platform: 'text',
      error: 'text',
      error_name: 'text',
      n: 'number',
      stack: 'text',
    },
  )
  const stacks = await resolveStacks(store, rows)
  return rows.map(({ case_key, appId, platform, error, error_name, n }, index) => {
    const culprit = culpritOf(stacks[index])
    const bug = culprit && JSON.stringify([appId, error_name]) + placeOf(culprit)
    return { key: case_key, platform, error, count: n, frames: stacks[index], bug }
  })
}

/** The app's source is for those who may see everything. */
export function shownFrames({ access }: Question, frames: Frame[]): Frame[] {
  return may(access, 'events') ? frames : frames.map(({ source, ...frame }) => frame)
}
