import { addDays, DAY_MS } from '../calendar'
import { Refusal } from '../errors'
import { readChoice, readDay, readText, type Parameters } from '../parameters'
import type { Range } from './contract'
import { readConditions } from './fields'
import { MAX_RANGE_DAYS } from './limits'
import { BUILDS, FILTERS } from './options'
import type { Scope } from './scope'

const DEFAULT_RANGE_DAYS = 7

export const SCOPE_PARAMETERS = ['from', 'to', ...FILTERS, 'where']

export function countDays({ from, to }: Range): number {
  return (Date.parse(to) - Date.parse(from)) / DAY_MS + 1
}

export function readScope(parameters: Parameters, today: string): Scope {
  const to = readDay(parameters, 'to') ?? today
  const from = readDay(parameters, 'from') ?? addDays(to, 1 - DEFAULT_RANGE_DAYS)
  if (from > to) throw new Refusal(400, `from (${from}) must not be after to (${to})`)
  if (countDays({ from, to }) > MAX_RANGE_DAYS) throw new Refusal(400, `A range has at most ${MAX_RANGE_DAYS} days`)
  const filters = Object.fromEntries(FILTERS.map((name) => [name, readText(parameters, name)]))
  if (readChoice(parameters, 'builds', BUILDS) === 'all') filters.builds = undefined
  return { from, to, filters, where: readConditions(parameters.where?.filter(Boolean) ?? [], 'where') }
}
