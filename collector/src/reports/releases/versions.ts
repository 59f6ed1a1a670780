import type { Earlier, Version } from '../../../../src/plan/release'
import { groupBy } from '../../group-by'
import { latestFiles } from '../../pushed/files'
import { sql } from '../../store/sql'
import { countWhere } from '../functions'
import { MAX_ROWS } from '../limits'
import { inScope, type Question } from '../scope'

/** A version to compare with has this share of the busiest earlier one's events, or this many. */
const LEAST_SHARE = 0.05
const AMPLE_EVENTS = 10_000

/** A version with fewer may be a stray session with a high number, which must not stand in for the real release. */
export const LEAST_EVENTS = 50

const NUMBERED = /^v?(\d+(?:\.\d+)*)(?:-([^+]+))?(?:\+.*)?$/i
const { compare } = new Intl.Collator('en', { numeric: true })

/** 1.9.0 comes before 1.10.0-beta, and that before 1.10.0. */
function byNumber(one: string, other: string): number {
  const [[, number, label], [, otherNumber, otherLabel]] = [NUMBERED.exec(one)!, NUMBERED.exec(other)!]
  return compare(number, otherNumber) || Number(!label) - Number(!otherLabel) || compare(one, other)
}

function eventsIn(versions: Version[]): number {
  return versions.reduce((sum, { events }) => sum + events, 0)
}

/**
 * Those with events or pushed files, the newest first. Where most events have versions that are numbers, those go by
 * their numbers, before any other. Otherwise, as with commits, all go by when they were first seen.
 */
export async function listVersions({ store, scope }: Question, appId: string): Promise<Version[]> {
  const [seen, pushed] = await Promise.all([
    store.query(
      sql`SELECT app_version, platform, count(*) AS n, min(day) AS first_day, max(day) AS last_day
          FROM events WHERE ${inScope(scope)} AND app_version <> ''
          GROUP BY app_version, platform
          ORDER BY min(min(ts)) OVER (PARTITION BY app_version) DESC, app_version, platform LIMIT ${MAX_ROWS}`,
      { app_version: 'text', platform: 'text', n: 'number', first_day: 'day', last_day: 'day' },
    ),
    store.query(
      sql`SELECT app_version, ${countWhere(sql`kind = 'plan'`)} AS plans, ${countWhere(sql`kind <> 'plan'`)} AS maps
          FROM ${latestFiles(sql`app_id = ${appId}`)} GROUP BY app_version
          ORDER BY max(pushed_at) DESC, app_version LIMIT ${MAX_ROWS}`,
      { app_version: 'text', plans: 'number', maps: 'number' },
    ),
  ])
  const trafficOf = groupBy(seen, (row) => row.app_version)
  const filesOf = new Map(pushed.map((row) => [row.app_version, row]))
  const names = [...[...filesOf.keys()].filter((name) => !trafficOf.has(name)), ...trafficOf.keys()]
  const versions = names.map((appVersion): Version => {
    const [traffic = [], files] = [trafficOf.get(appVersion), filesOf.get(appVersion)]
    const events = traffic.reduce((sum, { n }) => sum + n, 0)
    const days = traffic.flatMap((row) => [row.first_day, row.last_day]).sort()
    return {
      appVersion,
      events,
      platforms: Object.fromEntries(traffic.map((row) => [row.platform, row.n])),
      firstDay: days.at(0) ?? '',
      lastDay: days.at(-1) ?? '',
      hasPlan: !!files?.plans,
      maps: files?.maps ?? 0,
    }
  })
  const numbered = versions.filter(({ appVersion }) => NUMBERED.test(appVersion))
  if (2 * eventsIn(numbered) < eventsIn(versions)) return versions
  numbered.sort((one, other) => byNumber(other.appVersion, one.appVersion))
  return [...new Set([...numbered, ...versions])]
}

/** One with few events is passed over once it has had none since `yesterday`. Until then it may be a release's start. */
export function findNewest(versions: Version[], yesterday: string): string {
  const newest =
    versions.find(({ events, lastDay }) => events >= LEAST_EVENTS || lastDay >= yesterday) ??
    versions.find(({ events }) => events) ??
    versions.at(0)
  return newest?.appVersion ?? ''
}

/** The nearest of the versions, but for those that hardly anyone ran, as a beta or a release that was pulled. */
function nearestInUse(versions: Version[], eventsOf: (version: Version) => number): string | undefined {
  const least = Math.min(AMPLE_EVENTS, LEAST_SHARE * Math.max(0, ...versions.map(eventsOf)))
  return versions.find((version) => eventsOf(version) && eventsOf(version) >= least)?.appVersion
}

/** Each platform has its own version before, and the busiest one's is `against`. One that is not listed is the newest. */
export function findEarlier(versions: Version[], appVersion: string): Earlier {
  const index = versions.findIndex((each) => each.appVersion === appVersion)
  const earlier = versions.slice(index + 1)
  const own = Object.entries(versions[index]?.platforms ?? {}).sort(([, one], [, other]) => other - one)
  if (!own.length) return { against: nearestInUse(earlier, ({ events }) => events) ?? '', againstOn: {} }
  const found = own.flatMap(([platform]) => {
    const before = nearestInUse(earlier, ({ platforms }) => platforms[platform] ?? 0)
    return before ? [[platform, before]] : []
  })
  const against = found[0]?.[1] ?? ''
  return { against, againstOn: Object.fromEntries(found.filter(([, before]) => before !== against)) }
}
