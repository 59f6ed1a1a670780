// The range and the filters, as the address states them.
import { createContext, useContext } from 'react'
import { addDays, isDay } from '../../../src/calendar'
import type { PageName, Range, Reports } from '../../../src/reports/contract'
import { FILTERS, ROW_FILTERS, type Filters } from '../../../src/reports/options'
import { navigate } from './address'

/** Each is [how many days, how many days ago it ends]. */
const PRESETS = { today: [1, 0], yesterday: [1, 1], '7d': [7, 0], '30d': [30, 0], '90d': [90, 0] } as const
export type Preset = keyof typeof PRESETS
export const PRESET_NAMES = Object.keys(PRESETS) as Preset[]
const DEFAULT_PRESET = '7d'

export interface Scope extends Range {
  /** Unset for a range that was picked on the calendar. */
  preset?: Preset
  filters: Filters
  /** Conditions on fields. */
  where: string[]
  /** Whether the app has events from a released build. */
  hasReleased: boolean
  /** In the collector's zone, which need not be the browser's. */
  today: string
  timeZone: string
  /** The token may not see raw events, so nothing leads to them. */
  isReportsOnly?: boolean
}

function readRange(address: URLSearchParams, today: string): Range & { preset?: Preset } {
  const [from, to] = ['from', 'to'].map((name) => address.get(name)).map((day) => (isDay(day) ? day : undefined))
  if (from) return { from, to: to ?? today }
  if (to) return { from: addDays(to, 1 - PRESETS[DEFAULT_PRESET][0]), to }
  const preset = PRESET_NAMES.find((name) => name === address.get('range')) ?? DEFAULT_PRESET
  const [days, ago] = PRESETS[preset]
  return { preset, from: addDays(today, 1 - days - ago), to: addDays(today, -ago) }
}

/**
 * With no `appId` in the address, the busiest app is shown. An empty one stands for all apps.
 * With no `builds` or `env`, an app that has released builds shows those.
 */
export function readScope(
  address: URLSearchParams,
  { apps, released, today, timeZone, isReportsOnly }: Reports['apps'],
): Scope {
  const filters: Filters = Object.fromEntries(FILTERS.map((name) => [name, address.get(name) || undefined]))
  if (!address.has('appId')) filters.appId = apps.find(({ appId }) => appId)?.appId
  const hasReleased = filters.appId ? released.includes(filters.appId) : released.length > 0
  if (hasReleased && !filters.env) filters.builds ??= 'released'
  const where = [...new Set(address.getAll('where'))].filter(Boolean)
  return { ...readRange(address, today), filters, where, hasReleased, today, timeZone, isReportsOnly }
}

export const ScopeContext = createContext<Scope | undefined>(undefined)

export function useScope(): Scope {
  return useContext(ScopeContext)!
}

/** Takes off the rows' filters and the conditions, and leaves what the menus at the top have chosen. */
export function clearFilters(): void {
  navigate(Object.fromEntries([...ROW_FILTERS, 'where'].map((name) => [name, undefined])))
}

export function toggleCondition(where: string[], condition: string): void {
  navigate({ where: where.includes(condition) ? where.filter((each) => each !== condition) : [...where, condition] })
}

/** Among all apps, it also chooses the page's app: another may use the same number. */
export function pageFilter({ appId, pageSn, path }: PageName): Filters | undefined {
  const app = appId && { appId }
  if (pageSn) return { pageSn, path: undefined, ...app }
  return path ? { pageSn: undefined, path, ...app } : undefined
}
