import type { Props, TrackedEvent } from './event'

/** Above what the runtime can produce, and low enough that no reader overflows its stack. */
const MAX_NESTING = 16
const MAX_TEXT_CHARS = 16_384
/** The last millisecond of the year 9999. */
const MAX_TIME = 253_402_300_799_999

export const PLATFORMS = ['wechat', 'alipay', 'douyin', 'baidu', 'qq', 'jd', 'kuaishou', 'quickapp', 'web']

type Rule = [expected: string, holds: (value: unknown) => boolean]

export function isRecord(value: unknown): value is Props {
  return typeof value === 'object' && value !== null && !Array.isArray(value)
}

export function isTime(value: unknown): value is number {
  return Number.isInteger(value) && (value as number) >= 0 && (value as number) <= MAX_TIME
}

export function isCount(value: unknown): value is number {
  return Number.isSafeInteger(value) && (value as number) >= 0
}

function nestsWithin(value: unknown, levels: number): boolean {
  if (typeof value !== 'object' || value === null) return true
  return levels > 0 && Object.keys(value).every((key) => nestsWithin((value as Props)[key], levels - 1))
}

const isText = (value: unknown): boolean => typeof value === 'string' && value.length <= MAX_TEXT_CHARS
const optional = ([expected, holds]: Rule): Rule => [expected, (value) => value === undefined || holds(value)]

const NAME: Rule = [`a string of 1 to ${MAX_TEXT_CHARS} characters`, (value) => isText(value) && value !== '']
const TEXT = optional([`a string of at most ${MAX_TEXT_CHARS} characters`, isText])
const SCALAR = optional(['a number or a string', (value) => isText(value) || Number.isFinite(value)])
const AMOUNT = optional(['a number, 0 or more', (value) => Number.isFinite(value) && (value as number) >= 0])

const EVENT_RULES: Record<Exclude<keyof TrackedEvent, 'device'>, Rule> = {
  type: ['a known event type', (value) => value !== undefined],
  seq: ['a whole number, 0 or more', isCount],
  id: NAME,
  time: ['epoch milliseconds', isTime],
  appId: NAME,
  platform: [`one of ${PLATFORMS.join(', ')}`, (value) => PLATFORMS.indexOf(value as string) >= 0],
  deviceId: NAME,
  sessionId: NAME,
  name: TEXT,
  env: TEXT,
  appVersion: TEXT,
  userId: TEXT,
  path: TEXT,
  pageSn: SCALAR,
  title: TEXT,
  referrer: TEXT,
  element: TEXT,
  eleSn: SCALAR,
  durationMs: AMOUNT,
  query: optional([
    'an object of strings',
    (value) => isRecord(value) && Object.keys(value).every((key) => isText(value[key])),
  ]),
  props: [`nested at most ${MAX_NESTING} deep`, (value) => nestsWithin(value, MAX_NESTING)],
}
const EVENT_FIELDS = Object.keys(EVENT_RULES) as (keyof typeof EVENT_RULES)[]

/** The first thing wrong with an event, as a sentence that names the field. */
export function findFault(event: TrackedEvent): string | undefined {
  for (const field of EVENT_FIELDS) {
    const [expected, holds] = EVENT_RULES[field]
    if (!holds(event[field])) return `${field} must be ${expected}`
  }
  for (const field of Object.keys(event.device)) {
    // Hosts differ, and a screen width given as text must not cost a device all its events.
    const [expected, holds] = SCALAR
    if (!holds((event.device as Props)[field])) return `device.${field} must be ${expected}`
  }
  return undefined
}
