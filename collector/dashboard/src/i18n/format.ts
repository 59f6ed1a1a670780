import { splitField } from '../../../src/reports/conditions'
import type { ElementName, Key, PageName, Point, Range } from '../../../src/reports/contract'
import { locale, lookUp, t } from './language'

export const NO_FIGURE = '–'

const whole = new Intl.NumberFormat(locale, { maximumFractionDigits: 0 })
const tenths = new Intl.NumberFormat(locale, { maximumFractionDigits: 1 })
const hundredths = new Intl.NumberFormat(locale, { maximumFractionDigits: 2 })
const compact = new Intl.NumberFormat(locale, { notation: 'compact', maximumFractionDigits: 1 })
const percent = new Intl.NumberFormat(locale, { style: 'percent', minimumFractionDigits: 1, maximumFractionDigits: 1 })
const wholePercent = new Intl.NumberFormat(locale, { style: 'percent', maximumFractionDigits: 1 })
const fewDigits = new Intl.NumberFormat(locale, { maximumSignificantDigits: 3 })
const dayAndMonth = new Intl.DateTimeFormat(locale, { timeZone: 'UTC', month: 'short', day: 'numeric' })
const withWeekday = new Intl.DateTimeFormat(locale, {
  timeZone: 'UTC',
  weekday: 'short',
  month: 'short',
  day: 'numeric',
})
const withYear = new Intl.DateTimeFormat(locale, { timeZone: 'UTC', dateStyle: 'medium' })

export const formatCount = (count: number): string => whole.format(count)
export const formatShare = (share: number): string => percent.format(share)
const formatDay = (day: string): string => dayAndMonth.format(Date.parse(day))
export const formatWeekday = (day: string): string => withWeekday.format(Date.parse(day))

export function formatRange({ from, to }: Range, today: string): string {
  const format = from.slice(0, 4) === today.slice(0, 4) ? dayAndMonth : withYear
  return [...new Set([from, to])].map((day) => format.format(Date.parse(day))).join(' – ')
}

/** The two largest units that matter: 320 ms, 1.25 s, 14.2 s, 3 min 5 s, 2 h 10 min. */
export function formatDuration(ms: number): string {
  const { units } = t
  if (Math.round(ms) < 1_000) return `${whole.format(ms)} ${units.ms}`
  if (ms < 59_950) return `${(ms < 10_000 ? hundredths : tenths).format(ms / 1_000)} ${units.s}`
  const seconds = Math.round(ms / 1_000)
  const [small, largeUnit, smallUnit] =
    seconds < 3_600 ? [seconds, units.min, units.s] : [Math.round(seconds / 60), units.h, units.min]
  return `${whole.format(Math.floor(small / 60))} ${largeUnit}${small % 60 ? ` ${small % 60} ${smallUnit}` : ''}`
}

/** An amount is a prop's value, in whatever unit the app sent it. */
export type Unit = 'count' | 'amount' | 'duration' | 'share'

const formatAmount = (amount: number): string => (Math.abs(amount) < 1 ? fewDigits : hundredths).format(amount)

export function formatFigure(unit: Unit, value: number | null): string {
  if (value === null) return NO_FIGURE
  return { count: formatCount, amount: formatAmount, duration: formatDuration, share: formatShare }[unit](value)
}

export function formatTick(unit: Unit, value: number): string {
  if (unit === 'share') return wholePercent.format(value)
  if (unit === 'duration' && value) return formatDuration(value)
  return Math.abs(value) < 1_000 ? formatAmount(value) : compact.format(value)
}

export const hourLabel = ({ hour }: Point): string => (hour === undefined ? '' : `${String(hour).padStart(2, '0')}:00`)
export const axisLabel = (point: Point): string => hourLabel(point) || formatDay(point.day)
export const pointLabel = (point: Point): string => `${formatWeekday(point.day)} ${hourLabel(point)}`.trim()

const TIME_STYLES = {
  clock: { hour: '2-digit', minute: '2-digit', second: '2-digit' },
  moment: { month: 'short', day: 'numeric', hour: '2-digit', minute: '2-digit' },
  sortable: { dateStyle: 'short', timeStyle: 'medium' },
} satisfies Record<string, Intl.DateTimeFormatOptions>
const timeFormats = new Map<string, Intl.DateTimeFormat>()

/** `sortable` is YYYY-MM-DD hh:mm:ss, which is how Swedish writes it. */
export function formatTime(epochMs: number, timeZone: string, style: keyof typeof TIME_STYLES): string {
  const key = `${style} ${timeZone}`
  if (!timeFormats.has(key)) {
    const options = { ...TIME_STYLES[style], timeZone, hourCycle: 'h23' } as const
    timeFormats.set(key, new Intl.DateTimeFormat(style === 'sortable' ? 'sv-SE' : locale, options))
  }
  return timeFormats.get(key)!.format(epochMs)
}

export function pageLabel({ title, path, pageSn }: PageName): string {
  return title || path || (pageSn ? `${t.filters.pageSn} ${pageSn}` : t.noPage)
}

export function elementLabel({ element, eleSn, shares }: ElementName & { shares?: number }): string {
  return element || (shares || !eleSn ? t.eventTypes.share : `${t.filters.eleSn} ${eleSn}`)
}

export function platformLabel(platform: string): string {
  return lookUp(t.platforms, platform) ?? platform
}

/** A prop goes by its key alone, and a page's parameter as it stands in an address. */
export function fieldLabel(field: string): string {
  const { source, key = field } = splitField(field) ?? {}
  return lookUp(t.fieldNames, field) ?? (source === 'query' ? `?${key}` : key)
}

/** All white space and control characters, but for a single space, narrow or wide, between words. */
const UNSEEN = /^\s+|\s+$|\s{2,}|[^\S \u3000]|[\p{Cc}\u200b]/gu
const MARKS: Record<string, string> = { ' ': '␣', '\n': '↵', '\t': '⇥' }

/** Without marks, values that differ only in white space would look the same. */
export function markSpaces(text: string): string {
  const markOf = (char: string): string => MARKS[char] ?? `\\u${char.charCodeAt(0).toString(16).padStart(4, '0')}`
  return text.replace(UNSEEN, (run) => [...run].map(markOf).join(''))
}

/** For a search or a CSV file, which need the value as it was sent, unless it would pass for the lack of one. */
export function keyText(key: Key): string {
  if (key === t.notSet || key === t.emptyText) return `“${key}”`
  return key === null ? t.notSet : key || t.emptyText
}

export const keyLabel = (key: Key): string => markSpaces(keyText(key))
