// Seeded traffic, and the manual's definitions written as plain loops over it, to check the reports' SQL against.
import fc from 'fast-check'
import type { TrackedEvent } from '../../../src/protocol/event'
import { anEvent, DAY_MS, shanghaiDay } from './events'

export const FIRST_DAY = '2025-03-03'
export const DAYS = 21
export const START = Date.parse(`${FIRST_DAY}T00:00+08:00`)

export const dayAfter = (day: string, count: number): string => shanghaiDay(Date.parse(day) + count * DAY_MS)
export const dayOf = (event: TrackedEvent): string => shanghaiDay(event.time)
export const distinct = <Item>(items: Item[], keyOf: (item: Item) => unknown): number => new Set(items.map(keyOf)).size

export function groupBy<Item, Key>(items: Item[], keyOf: (item: Item) => Key): Map<Key, Item[]> {
  const groups = new Map<Key, Item[]>()
  for (const item of items) groups.set(keyOf(item), [...(groups.get(keyOf(item)) ?? []), item])
  return groups
}

const deed = fc.record({
  type: fc.constantFrom(...(['page_view', 'page_view', 'page_view', 'exposure', 'tap', 'custom'] as const)),
  pageSn: fc.integer({ min: 1, max: 4 }),
  sku: fc.constantFrom('A', 'B', 7, '7', undefined),
  cents: fc.constantFrom(100, '250', 19.5, 'free', undefined),
  /** Which of the device's users is signed in, if any. */
  seat: fc.constantFrom(undefined, undefined, 0, 0, 1),
  pauseMs: fc.constantFrom(0, 1_000, 600_000),
})
const visit = fc.record({
  device: fc.noBias(fc.nat(59)),
  day: fc.noBias(fc.nat(DAYS - 1)),
  minute: fc.constantFrom(5, 600, 1_430),
  deeds: fc.array(deed, { minLength: 1, maxLength: 9 }),
})

/** A third of the devices never sign in, a third have one user and a third two. Users have several devices. */
function userOf(device: number, seat?: number): string | undefined {
  if (seat === undefined || device % 3 === 0) return undefined
  return `user-${(device + (device % 3 === 2 ? seat : 0)) % 25}`
}

/** In order of time, and then of `seq`. */
export function generateTraffic(appId: string): TrackedEvent[] {
  const events = fc.sample(visit, { seed: 19, numRuns: 260 }).flatMap(({ device, day, minute, deeds }, session) => {
    let time = START + day * DAY_MS + minute * 60_000
    return deeds.map(({ type, pageSn, sku, cents, seat, pauseMs }) =>
      anEvent({
        appId,
        type,
        time: (time += pauseMs),
        deviceId: `device-${device}`,
        sessionId: `session-${session}`,
        userId: userOf(device, seat),
        device: { os: device % 2 ? 'iOS' : 'Android' },
        pageSn,
        ...(type === 'custom' ? { name: 'buy' } : type !== 'page_view' && { element: 'card', eleSn: 9 }),
        props: JSON.parse(JSON.stringify({ sku, cents })),
      }),
    )
  })
  return events.sort((one, other) => one.time - other.time || one.seq - other.seq)
}

/** `firstDay` is '' for a device that has had a user, as it is never new. */
export type Deed = TrackedEvent & { person: string; firstDay: string }

/** An event is its user's, else that of the next user on its device, else its device's. */
export function withPeople(events: TrackedEvent[]): Deed[] {
  const owned = events.map((event, index) => ({
    ...event,
    person:
      events.slice(index).find((later) => later.deviceId === event.deviceId && later.userId)?.userId ?? event.deviceId,
  }))
  return owned.map((event) => ({
    ...event,
    firstDay: events.some(({ deviceId, userId }) => deviceId === event.person && userId)
      ? ''
      : dayOf(owned.find((first) => first.person === event.person)!),
  }))
}
