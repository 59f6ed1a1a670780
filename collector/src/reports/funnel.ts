import { addDays } from '../calendar'
import { Refusal } from '../errors'
import { readWholeNumber, type Parameters } from '../parameters'
import { all, date, identifier, join, sql, type Sql } from '../store/sql'
import type { FunnelStep } from './contract'
import { withoutCrawlers } from './crawlers'
import { meetingAll, readConditions, readField, textOf } from './fields'
import { median, NO_TEXT } from './functions'
import { MAX_FUNNEL_GROUPS, MAX_FUNNEL_STEPS } from './limits'
import { PAGE_FILTERS } from './options'
import { peopleTables, WHO, withPerson } from './people'
import { among, inScope, type Answer, type Question } from './scope'
import { doing, parseSubject } from './subjects'

const MINUTE_MS = 60_000
const DAY_MINUTES = 24 * 60
const MAX_WINDOW_MINUTES = 30 * DAY_MINUTES
/** Later than any event, for a journey that has ended. */
const NEVER = sql`9000000000000000000`

const numbered = (name: string, index: number): Sql => identifier(`${name}${index}`)

/** What each step looks for. A step's own condition is written with its number first: `2:props.sku:eq:A1`. */
function readSteps({ step: steps = [], stepWhere = [] }: Parameters): Sql[] {
  if (!steps.length || steps.length > MAX_FUNNEL_STEPS) {
    throw new Refusal(400, `A funnel needs from 1 to ${MAX_FUNNEL_STEPS} of the parameter step`)
  }
  const conditions = steps.map((): string[] => [])
  for (const text of stepWhere.filter(Boolean)) {
    const [, number, condition] = /^(\d+):(.*)$/s.exec(text) ?? []
    if (!conditions[Number(number) - 1]?.push(condition)) {
      throw new Refusal(400, `stepWhere must be step:field:op:value, where step is from 1 to ${steps.length}`)
    }
  }
  return steps.map((step, index) =>
    all(doing(parseSubject(step, 'A step')), meetingAll(readConditions(conditions[index], 'stepWhere'))),
  )
}

/**
 * Each time a visitor takes the first step, a journey begins. It goes on to the earliest next step after it, which
 * leaves the most time for the rest. Gives each journey's `elapsed0`, `elapsed1` and so on, as far as it got in time.
 */
function journeysOf(visitor: Sql, tables: Sql[], windowMs: number): Sql {
  const elapsed = tables.map((_, index) => numbered('elapsed', index))
  const isInTime = sql`taken.ts - journey.began <= ${windowMs}`
  let journeys = sql`SELECT ${visitor} AS visitor, split, place, ts AS began, 0 AS ${elapsed[0]} FROM ${tables[0]}`
  for (let index = 1; index < tables.length; index++) {
    journeys = sql`
      SELECT journey.visitor AS visitor, split, CASE WHEN ${isInTime} THEN coalesce(taken.place, 0) ELSE ${NEVER} END AS place,
        began, ${join(elapsed.slice(0, index))},
        CASE WHEN ${isInTime} THEN taken.ts - journey.began END AS ${elapsed[index]}
      FROM (${journeys}) AS journey
      ASOF LEFT JOIN (SELECT ${visitor} AS visitor, place, ts FROM ${tables[index]}) AS taken
        ON journey.visitor = taken.visitor AND journey.place < taken.place`
  }
  return journeys
}

/** A visitor counts for the furthest that any of their journeys gets. A journey begins in the range, and may end after it. */
export async function funnel({ store, scope, parameters }: Question): Answer<'funnel'> {
  const matches = readSteps(parameters)
  const windowMinutes = readWholeNumber(parameters, 'windowMinutes', MAX_WINDOW_MINUTES) ?? DAY_MINUTES
  const by = readField(parameters, 'by')
  // One day more, as a day can have 23 hours.
  const lastDay = addDays(scope.to, Math.ceil(windowMinutes / DAY_MINUTES) + 1)
  const reach = await withoutCrawlers(store, { ...scope, to: lastDay })

  const taken = matches.map(
    (match, index) => sql`
      ${numbered('step', index)} AS (SELECT ${by && !index ? textOf(by) : NO_TEXT} AS split, device_key, ts, ${WHO} FROM events
      WHERE ${all(inScope(reach, PAGE_FILTERS), match, !index && sql`day <= ${date(scope.to)}`)})`,
  )
  const quickest = join(
    matches.map((_, index) => sql`min(${numbered('elapsed', index)}) AS ${numbered('quickest', index)}`),
  )
  const figures = join(
    matches.map((_, index) => {
      const column = numbered('quickest', index)
      return sql`count(${column}) AS ${numbered('reached', index)}, ${median(column)} AS ${numbered('median', index)}`
    }),
  )
  const inAll = (journeys: string): Sql => sql`
    SELECT ${journeys} AS part, ${NO_TEXT} AS split, ${figures}
    FROM (SELECT ${quickest} FROM ${identifier(journeys)} GROUP BY visitor) AS visitors`
  const inGroups = sql`
    SELECT * FROM (
      SELECT 'group' AS part, split, ${figures}
      FROM (SELECT split, ${quickest} FROM of_people GROUP BY split, visitor) AS visitors
      GROUP BY split ORDER BY reached0 DESC, split NULLS LAST LIMIT ${MAX_FUNNEL_GROUPS + 1}
    ) AS busiest`
  const tables = matches.map((_, index) => numbered('step', index))
  const withPeople = tables.map((table) => withPerson(sql`SELECT * FROM ${table}`))
  const windowMs = windowMinutes * MINUTE_MS
  const columns = matches.flatMap((_, index) => [`reached${index}`, `median${index}`])

  const rows = (await store.query(
    sql`WITH ${peopleTables(among(scope))},
          ${join(taken)},
          of_devices AS (${journeysOf(sql`device_key`, tables, windowMs)}), of_people AS (${journeysOf(sql`person`, withPeople, windowMs)})
        SELECT * FROM (${join([inAll('of_devices'), inAll('of_people'), ...(by ? [inGroups] : [])], sql` UNION ALL `)}) AS parts
        ORDER BY reached0 DESC, split NULLS LAST`,
    { part: 'text', split: 'text?', ...Object.fromEntries(columns.map((name) => [name, 'number?' as const])) },
  )) as ({ part: string; split: string | null } & Record<`${'reached' | 'median'}${number}`, number | null>)[]

  const [devices, people] = ['of_devices', 'of_people'].map((part) => rows.find((row) => row.part === part)!)
  const groups = rows.filter((row) => row.part === 'group')
  const steps = parameters.step!.map((step, index): FunnelStep => ({
    step,
    visitors: devices[`reached${index}`] ?? 0,
    medianElapsedMs: index ? devices[`median${index}`] : null,
    people: people[`reached${index}`] ?? 0,
    medianPersonElapsedMs: index ? people[`median${index}`] : null,
  }))
  if (!by) return { windowMinutes, steps }
  return {
    windowMinutes,
    steps,
    groups: groups
      .slice(0, MAX_FUNNEL_GROUPS)
      .map((row) => ({ key: row.split, people: steps.map((_, index) => row[`reached${index}`] ?? 0) })),
    isCut: groups.length > MAX_FUNNEL_GROUPS,
  }
}
