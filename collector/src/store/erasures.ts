// What the store remembers of an erasure, and which rows that keeps out.
import { hash } from 'node:crypto'
import { groupBy } from '../group-by'
import type { RawRow, Row, Rows } from './tables'

export type Erasure = Row<'erasures'>
export type SubjectKind = 'user' | 'device'

type Event = Row<'events'>
export type Place = Pick<Event, 'time' | 'seq'>
export type PlacedEvent = Pick<Event, 'app_id' | 'device_key' | 'session_key' | 'time' | 'ts' | 'seq'>
export type SightedEvent = PlacedEvent & Pick<Event, 'id_key' | 'user_id'>
type OwnedRow = { app_id: string; device_id: string; user_id?: string }

export interface ErasureFilter {
  /** The rows that no erasure covers, and the events that one does. */
  keep(rows: Rows): { kept: Rows; erased: Event[] }
  keepFirstSeen(rows: Row<'first_seen'>[]): Row<'first_seen'>[]
  /** Whether an erased event lies in a run that is remembered, so that what led up to it is erased too. */
  isInKnownRun(event: PlacedEvent): boolean
}

const NONE: Erasure[] = []

/** Its values are stored, so it must never change. */
export const DIGEST_PREFIX = { user: 'tapmark erased user ', device: 'tapmark erased device ' }

export function digestOf(kind: SubjectKind, id: string): string {
  return hash('sha256', DIGEST_PREFIX[kind] + id)
}

export function byPlace(one: Place, other: Place): number {
  return one.time - other.time || one.seq - other.seq
}

/** The two ways in which a run of erased events is remembered, so that its anonymous ones can be told too. */
export const STRETCHES = {
  /** By what the sender stated, for retries: their `ts` can be later than the first delivery's, and after the erasure. */
  session: { key: 'session_key', placeOf: (event: PlacedEvent): Place => event },
  /** By our clock, for sessions that the store has yet to see. A phone's clock could reach far into the future. */
  period: { key: 'device_key', placeOf: ({ ts, seq }: PlacedEvent): Place => ({ time: ts, seq }) },
} as const

/** Apps are kept apart, as they can share a device's id. */
export function groupInApps<Item extends PlacedEvent>(key: 'session_key' | 'device_key', items: Item[]): Item[][] {
  return [...groupBy(items, (item) => `${item[key]} ${item.app_id}`).values()]
}

/** Each anonymous event with the next signed-in one on its device, whose it is in the reports. */
export function nextSignIns<Item extends SightedEvent>(events: Item[]): Map<Item, Item> {
  const { placeOf } = STRETCHES.period
  const found = new Map<Item, Item>()
  for (const ofDevice of groupInApps('device_key', events)) {
    let next: Item | undefined
    for (const event of ofDevice.sort((one, other) => byPlace(placeOf(other), placeOf(one)))) {
      if (event.user_id) next = event
      else if (next) found.set(event, next)
    }
  }
  return found
}

export function createErasureFilter(erasures: Erasure[]): ErasureFilter {
  /** A key that is a number stays one, so that looking an event up makes no text. */
  const byKind: Partial<Record<string, Map<string | number, Erasure[]>>> = {}
  const find = (kind: string, key: string | number): Erasure[] => byKind[kind]?.get(key) ?? NONE
  let lastErasedAt = 0
  for (const erasure of erasures) {
    const { kind, digest } = erasure
    const key = kind in DIGEST_PREFIX ? digest : Number(digest)
    ;(byKind[kind] ??= new Map()).set(key, [...find(kind, key), erasure])
    lastErasedAt = Math.max(lastErasedAt, erasure.erased_at)
  }

  function isInStretch(kind: keyof typeof STRETCHES, event: PlacedEvent): boolean {
    const { key, placeOf } = STRETCHES[kind]
    return find(kind, event[key]).some(
      ({ app_id, after_time, after_seq, until_time, until_seq }) =>
        app_id === event.app_id &&
        byPlace(placeOf(event), { time: after_time, seq: after_seq }) > 0 &&
        byPlace(placeOf(event), { time: until_time, seq: until_seq }) <= 0,
    )
  }

  const isInKnownRun = (event: PlacedEvent): boolean => isInStretch('session', event) || isInStretch('period', event)

  /** Tells whether a row's user or device was erased at or after `since`. It hashes each id once. */
  function createOwnerCheck(): (row: OwnedRow, since: number) => boolean {
    const known = { user: new Map<string, Erasure[]>(), device: new Map<string, Erasure[]>() }

    function erasuresOf(kind: SubjectKind, id: string | undefined): Erasure[] {
      if (!id) return NONE
      if (!known[kind].has(id)) known[kind].set(id, find(kind, digestOf(kind, id)))
      return known[kind].get(id)!
    }

    return (row, since) => {
      if (since > lastErasedAt) return false
      const covers = ({ app_id, erased_at }: Erasure): boolean =>
        since <= erased_at && (!app_id || app_id === row.app_id)
      return erasuresOf('user', row.user_id).some(covers) || erasuresOf('device', row.device_id).some(covers)
    }
  }

  function keepFirstSeen(rows: Row<'first_seen'>[]): Row<'first_seen'>[] {
    const wasOwnerErased = createOwnerCheck()
    const isErasedBeginning = ({ app_id, device_key, user_id, ts }: Row<'first_seen'>): boolean =>
      !user_id && find('row', device_key).some((each) => each.app_id === app_id && ts <= each.erased_at)
    return rows.filter((row) => !wasOwnerErased(row, row.ts) && !isErasedBeginning(row))
  }

  function keep(rows: Rows): ReturnType<ErasureFilter['keep']> {
    if (!erasures.length) return { kept: rows, erased: [] }
    const wasOwnerErased = createOwnerCheck()

    function isErasedEvent(event: Event): boolean {
      if (!isInKnownRun(event)) return wasOwnerErased(event, event.ts)
      return !event.user_id || wasOwnerErased(event, 0)
    }

    const isKept = (row: RawRow & OwnedRow, since: number): boolean =>
      !find('row', row.id_key).length && !wasOwnerErased(row, since)
    const erased = new Set(rows.events.filter(isErasedEvent))
    const touched = new Set([...erased].map((event) => event.device_key))
    const nearby = erased.size ? rows.events.filter((event) => touched.has(event.device_key)) : []
    for (const [event, signIn] of nextSignIns(nearby)) {
      if (erased.has(signIn) && event.ts <= lastErasedAt) erased.add(event)
      // A run may reach back over another user, whom the store had not seen.
      if (!erased.has(signIn) && isInStretch('period', signIn) && !wasOwnerErased(event, 0)) erased.delete(event)
    }
    const kept = {
      ...rows,
      events: erased.size ? rows.events.filter((event) => !erased.has(event)) : rows.events,
      // A rejected event has no time that can be trusted, so any might be from before the erasure.
      rejected: rows.rejected.filter((row) => isKept(row, 0)),
      drop_reports: rows.drop_reports.filter((row) => isKept(row, row.ts)),
    }
    return { kept, erased: [...erased] }
  }

  return { keep, keepFirstSeen, isInKnownRun }
}
