import { addDays } from '../calendar'
import { readChoice } from '../parameters'
import { all, sql, type Sql } from '../store/sql'
import type { Cohort } from './contract'
import { withoutCrawlers } from './crawlers'
import { daysSince } from './functions'
import { MAX_RETURN_PERIODS } from './limits'
import { RETENTION_COHORTS, RETENTION_PERIODS } from './options'
import { peopleTables, peopleTablesWithFirstDays, WHO, withPerson } from './people'
import { countDays } from './read-scope'
import { among, inScope, type Answer, type Question } from './scope'
import { doing, readSubject } from './subjects'

const PERIOD_DAYS = { day: 1, week: 7 }
/** The end of a stay that ran past midnight is no return. */
const IS_SIGN_OF_LIFE = sql`type <> 'page_leave' AND type <> 'app_hide'`

const mondayOf = (day: string): string => addDays(day, -((new Date(day).getUTCDay() + 6) % 7))
const earlierOf = (one: string, other: string): string => (one < other ? one : other)

/**
 * The range and the filters choose the cohorts. Their returns are followed up to today, however they came back, as long
 * as it was to the same app and builds.
 */
export async function retention({ store, scope, now, parameters }: Question): Answer<'retention'> {
  const period = readChoice(parameters, 'period', RETENTION_PERIODS)
  const cohort = readChoice(parameters, 'cohort', RETENTION_COHORTS)
  const returning = readSubject(parameters, 'returning')
  const [days, mostPeriods] = [PERIOD_DAYS[period], MAX_RETURN_PERIODS[period]]
  const from = period === 'week' ? mondayOf(scope.from) : scope.from
  const periodsUntil = (day: string): number => Math.ceil(countDays({ from, to: day }) / days)
  const to = addDays(from, periodsUntil(scope.to) * days - 1)

  const reach = await withoutCrawlers(store, { ...scope, from, to: addDays(to, mostPeriods * days) })
  const { appId, env, builds } = scope.filters
  const periodOf = (day: Sql): Sql => sql`CAST(floor(${daysSince(from, day)} / ${days}) AS INTEGER)`
  const present = (where: Sql): Sql => sql`
    SELECT person AS who, ${periodOf(sql`day`)} AS nth FROM (
      SELECT DISTINCT person, day FROM ${withPerson(sql`SELECT day, ${WHO} FROM events WHERE ${where}`)}
    ) AS person_days GROUP BY who, nth`
  const viewers = present(all(inScope({ ...reach, to }), sql`type = 'page_view'`))
  const members =
    cohort === 'new'
      ? sql`SELECT who, nth FROM (${viewers}) AS viewers JOIN first_days ON viewers.who = first_days.person
            WHERE nth = ${periodOf(sql`first_day`)}`
      : viewers
  const afterwards = { ...reach, from: addDays(from, days), filters: { appId, env, builds }, where: [] }
  const returns = present(all(inScope(afterwards), returning ? doing(returning) : IS_SIGN_OF_LIFE))

  const rows = await store.query(
    sql`WITH ${(cohort === 'new' ? peopleTablesWithFirstDays : peopleTables)(among(reach))}, members AS (${members})
        SELECT nth AS began, 0 AS later, count(*) AS n FROM members GROUP BY nth
        UNION ALL
        SELECT members.nth AS began, came.nth - members.nth AS later, count(*) AS n
        FROM members JOIN (${returns}) AS came ON members.who = came.who
        WHERE came.nth > members.nth AND came.nth - members.nth <= ${mostPeriods} GROUP BY began, later`,
    { began: 'number', later: 'number', n: 'number' },
  )
  const counts = new Map(rows.map(({ began, later, n }) => [`${began} ${later}`, n]))
  const running = periodsUntil(now.day) - 1
  const cohorts = Array.from({ length: Math.max(periodsUntil(earlierOf(to, now.day)), 0) }, (_, began): Cohort => {
    const people = counts.get(`${began} 0`) ?? 0
    return {
      from: addDays(from, began * days),
      to: addDays(from, (began + 1) * days - 1),
      people,
      isUnfinished: began === running,
      returns: Array.from({ length: Math.min(running - began, mostPeriods) }, (_, index) => {
        const returned = counts.get(`${began} ${index + 1}`) ?? 0
        return {
          people: returned,
          rate: people ? returned / people : null,
          isUnfinished: began + index + 1 === running,
        }
      }),
    }
  })
  return { period, cohort, cohorts, curve: curveOf(cohorts) }
}

/** Each period's rate over the cohorts that have finished it. Counting a running one would bend the curve down. */
function curveOf(cohorts: Cohort[]): (number | null)[] {
  return (cohorts[0]?.returns ?? []).map((_, index) => {
    const finished = cohorts.filter(({ returns }) => returns[index]?.isUnfinished === false)
    const sumOf = (count: (cohort: Cohort) => number): number => finished.reduce((sum, each) => sum + count(each), 0)
    const people = sumOf((each) => each.people)
    return people ? sumOf(({ returns }) => returns[index].people) / people : null
  })
}
