import { groupBy } from '../group-by'
import { readChoice } from '../parameters'
import { resolveStacks } from '../stacks/resolve'
import { sql, type Sql } from '../store/sql'
import type { ErrorGroup } from './contract'
import { CASE_KEY, errorCases, shownFrames } from './error-cases'
import { last, pairs, POSITION } from './functions'
import { MAX_ERROR_GROUPS } from './limits'
import { ERROR_GROUPINGS } from './options'
import { ERROR_GROUP, inScope, without, type Question } from './scope'
import { fetchEvents } from './whole-events'

const COLUMNS = sql`${ERROR_GROUP} AS error, app_version, device_key, id_key, ts, seq`

/** The errors, each with the `family` that it is grouped by: its wording, or where there is one its bug's number. */
async function withFamilies(question: Question, where: Sql, isBySource: boolean): Promise<Sql> {
  const errors = (more: Sql): Sql =>
    sql`(SELECT ${COLUMNS}${more} FROM events WHERE ${where} AND type = 'error') AS met`
  if (!isBySource) return sql`SELECT *, error AS family FROM ${errors(sql``)}`
  const cases = (await errorCases(question, where)).filter(({ bug }) => bug)
  const numbers = new Map(cases.map(({ bug }, index) => [bug, index]))
  // A wording has a colon, so it is never a number.
  return sql`
    SELECT met.*, CASE WHEN pair_value IS NULL THEN error ELSE concat('', pair_value) END AS family
    FROM ${errors(sql`, ${CASE_KEY} AS case_key`)}
    LEFT JOIN ${pairs(cases.map(({ key, bug }) => [key, numbers.get(bug)!]))} ON case_key = pair_key`
}

/** The counts of each value, the highest first. */
function addUp<Row extends { n: number }>(rows: Row[], valueOf: (row: Row) => string): [string, number][] {
  const counts = new Map<string, number>()
  for (const row of rows) counts.set(valueOf(row), (counts.get(valueOf(row)) ?? 0) + row.n)
  return [...counts].sort(([a, one], [b, other]) => other - one || (a < b ? -1 : 1))
}

export async function errorGroups(question: Question): Promise<ErrorGroup[]> {
  const { store, scope } = question
  const isBySource = readChoice(question.parameters, 'group', ERROR_GROUPINGS) === 'source'
  const errors = await withFamilies(question, inScope(without(scope, 'error')), isBySource)
  const busiest = sql`
    SELECT family, min(error) AS first_error, count(*) AS "count", count(DISTINCT device_key) AS visitors,
      min(ts) AS firstSeen, max(ts) AS lastSeen, ${last(sql`id_key`, POSITION)} AS latest
    FROM errors GROUP BY family ORDER BY count(*) DESC, first_error, family LIMIT ${MAX_ERROR_GROUPS}`
  const rows = await store.query(
    sql`WITH errors AS (${errors})
        SELECT busiest.family AS family, "count", visitors, firstSeen, lastSeen, latest, error, app_version, n
        FROM (SELECT family, error, app_version, count(*) AS n FROM errors GROUP BY family, error, app_version) AS kinds
        JOIN (${busiest}) AS busiest ON busiest.family = kinds.family
        ORDER BY "count" DESC, first_error, family`,
    {
      family: 'text',
      count: 'number',
      visitors: 'number',
      firstSeen: 'number',
      lastSeen: 'number',
      latest: 'number',
      error: 'text',
      app_version: 'text',
      n: 'number',
    },
  )

  const families = [...groupBy(rows, (row) => row.family).values()]
  const addresses = families.map(([{ latest, lastSeen }]) => ({ id_key: latest, ts: lastSeen }))
  const eventAt = await fetchEvents(question, addresses, sql`type = 'error'`)
  const groups = families.flatMap((kinds, index) => {
    const [{ count, visitors, firstSeen, lastSeen }] = kinds
    const wordings = addUp(kinds, (row) => row.error).map(([error, count]) => ({ error, count }))
    const versions = addUp(kinds, (row) => row.app_version).map(([appVersion, count]) => ({ appVersion, count }))
    const latest = eventAt(addresses[index])
    return latest
      ? [{ error: wordings[0].error, count, visitors, firstSeen, lastSeen, versions, wordings, latest }]
      : []
  })
  const stacks = await resolveStacks(
    store,
    groups.map(({ latest: { appId, appVersion = '', platform, props } }) => ({
      appId,
      appVersion,
      platform,
      stack: typeof props.stack === 'string' ? props.stack : '',
    })),
  )
  return groups.map(({ wordings, ...group }, index) => ({
    ...group,
    ...(isBySource && { wordings }),
    ...(stacks[index].some(({ isResolved }) => isResolved) && { frames: shownFrames(question, stacks[index]) }),
  }))
}
