// Turns a report's range and filters into a condition on `events`.
import type { Access } from '../access/access'
import type { Calendar } from '../calendar'
import type { Parameters } from '../parameters'
import { hash53 } from '../store/hash'
import { all, date, join, sql, type Sql } from '../store/sql'
import type { Reader } from '../store/store'
import type { Condition, Operator } from './conditions'
import type { Range, ReportName, Reports } from './contract'
import { meetingAll } from './fields'
import { maskIds, prop } from './functions'
import { FILTERS, RELEASED_ENVS, ROW_FILTERS, SESSION_FILTERS, type FilterName, type Filters } from './options'
import { isOfUser, type Among } from './people'

export interface Scope extends Range {
  filters: Filters
  /** The conditions of the parameter `where`. */
  where: Condition[]
  /** Set by `withoutCrawlers`. */
  notCrawled?: Sql
}

/** What a report is given. `parameters` has those of the request that are the report's own. */
export interface Question {
  /** It has only the apps of the request's token, and refuses to give ids that the token may not see. */
  store: Reader
  access: Access
  scope: Scope
  calendar: Calendar
  now: { ts: number; day: string; hour: number }
  parameters: Parameters
}

export type Answer<Name extends ReportName> = Promise<Reports[Name]>

export const IS_ACTION = sql`type IN ('tap', 'longpress', 'change', 'confirm', 'share')`
// The range holds just two types. DuckDB tests a range as it scans and an IN only after, which takes a third longer.
export const IS_ENTRANCE = sql`type BETWEEN 'app_launch' AND 'app_show' AND type IN ('app_launch', 'app_show')`
export const IS_RELEASED = join(
  RELEASED_ENVS.map((env) => sql`env = ${env}`),
  sql` OR `,
)
export const ERROR_GROUP = sql`(${prop('name')} || ': ' || ${maskIds(prop('message'))})`
export const REQUEST_URL = maskIds(prop('url'))

/** With `page_sn` and `ele_sn`, these tell pages and elements apart: the name counts only where there is no number. */
export const PATH_WITHOUT_SN = sql`CASE WHEN page_sn = '' THEN path ELSE '' END`
export const ELEMENT_WITHOUT_SN = sql`CASE WHEN ele_sn = '' THEN element ELSE '' END`

/** The events that each filter looks for. */
export const MATCHES: Record<Exclude<FilterName, 'userId'>, (value: string) => Sql> = {
  appId: (value) => sql`app_id = ${value}`,
  builds: (value) => (value === 'released' ? IS_RELEASED : sql`NOT (${IS_RELEASED})`),
  env: (value) =>
    join(
      [...new Set([value, ...value.split(',')])].map((env) => sql`env = ${env}`),
      sql` OR `,
    ),
  platform: (value) => sql`platform = ${value}`,
  appVersion: (value) => sql`app_version = ${value}`,
  pageSn: (value) => sql`page_sn = ${value}`,
  path: (value) => sql`path = ${value}`,
  eleSn: (value) => sql`${IS_ACTION} AND ele_sn = ${value}`,
  element: (value) => sql`${IS_ACTION} AND element = ${value}`,
  event: (value) => sql`type = 'custom' AND name = ${value}`,
  scene: (value) => sql`${IS_ENTRANCE} AND ${prop('scene')} = ${value}`,
  utmSource: (value) => sql`${IS_ENTRANCE} AND ${prop('utm_source')} = ${value}`,
  utmCampaign: (value) => sql`${IS_ENTRANCE} AND ${prop('utm_campaign')} = ${value}`,
  referrerAppId: (value) => sql`${IS_ENTRANCE} AND ${prop('referrer_app_id')} = ${value}`,
  error: (value) => sql`type = 'error' AND ${ERROR_GROUP} = ${value}`,
  requestUrl: (value) => sql`type = 'request' AND ${REQUEST_URL} = ${value}`,
  deviceId: (value) => sql`device_key = ${hash53(value)}`,
}

export function inRange({ from, to }: Range): Sql {
  return sql`day >= ${date(from)} AND day <= ${date(to)}`
}

/** For the tables that know no more of a row's source than its app. */
export function inRangeAndApp(scope: Scope): Sql {
  return all(inRange(scope), scope.filters.appId && MATCHES.appId(scope.filters.appId))
}

/** A hit that names no app, or a rejected event whose app could not be read, may be any app's. */
export function inRangeAndMaybeApp(scope: Scope): Sql {
  return all(inRange(scope), scope.filters.appId && sql`app_id IN ('', ${scope.filters.appId})`)
}

export function without(scope: Scope, ...names: FilterName[]): Scope {
  return { ...scope, filters: { ...scope.filters, ...Object.fromEntries(names.map((name) => [name, undefined])) } }
}

/** Keeps only the filters that tell of an event's source. */
export function bySourceAlone(scope: Scope): Scope {
  return { ...without(scope, ...ROW_FILTERS), where: [] }
}

/** Whether it has a filter that `bySourceAlone` takes off. */
export function isNarrowed({ filters, where }: Scope): boolean {
  return where.length > 0 || ROW_FILTERS.some((name) => filters[name])
}

export function among({ from, filters }: Scope): Among {
  return { from, appId: filters.appId }
}

/** `bySession` names more filters that are to keep whole sessions, for a report that looks across pages. */
export function inScope(scope: Scope, bySession: readonly FilterName[] = []): Sql {
  return all(inRange(scope), passesFilters(scope, bySession))
}

export function sessionsWith(scope: Scope, match: Sql | undefined): Sql {
  return sql`SELECT session_key FROM events WHERE ${all(inRangeAndApp(scope), match)}`
}

/** The operators that an absent field meets, each with the one that it denies. */
const DENIES: Partial<Record<Operator, Operator>> = { ne: 'eq', unset: 'set' }

/**
 * The sessions that meet the scope's conditions. Nearly every session has some event that lacks a field, so `ne` and
 * `unset` must hold for all of its events, and the others for one.
 */
export function sessionsMeeting(scope: Scope): Sql {
  const lacking = scope.where.flatMap((condition) => {
    const operator = DENIES[condition.operator]
    return operator ? sql`session_key NOT IN (${sessionsWith(scope, meetingAll([{ ...condition, operator }]))})` : []
  })
  return sessionsWith(scope, all(meetingAll(scope.where.filter(({ operator }) => !DENIES[operator])), ...lacking))
}

/** All of `inScope` but the range. */
export function passesFilters(scope: Scope, bySession: readonly FilterName[] = []): Sql {
  const keepsSessions = new Set([...SESSION_FILTERS, ...bySession])

  const conditions = FILTERS.map((name) => {
    const value = scope.filters[name]
    if (!value) return undefined
    if (name === 'userId') return isOfUser(value, among(scope))
    const match = MATCHES[name](value)
    return keepsSessions.has(name) ? sql`session_key IN (${sessionsWith(scope, match)})` : match
  })
  return all(...conditions, scope.notCrawled, meetingAll(scope.where))
}
