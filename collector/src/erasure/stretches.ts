import { byPlace, groupInApps, STRETCHES, type Place, type SightedEvent } from '../store/erasures'
import { identifier, join, sql, type Sql } from '../store/sql'
import { CHORE_TIMEOUT_MS, type Store } from '../store/store'
import type { Mark } from './marks'

/** It bounds the memory for their events. */
export const DEVICES_AT_ONCE = 100

const SIGHTED = {
  app_id: 'text',
  device_key: 'number',
  session_key: 'number',
  time: 'number',
  ts: 'number',
  seq: 'number',
  id_key: 'number',
  user_id: 'text',
} as const
const BEFORE_ALL: Place = { time: -1, seq: 0 }

export function readSighted(store: Store, where: Sql): Promise<SightedEvent[]> {
  const columns = join(Object.keys(SIGHTED).map(identifier))
  return store.query(sql`SELECT ${columns} FROM events WHERE ${where}`, SIGHTED, CHORE_TIMEOUT_MS)
}

/**
 * One mark for each unbroken run of erased events, in each session and on each device. It reaches back to the last event
 * that stays. `events` are all those of the devices.
 */
export function markStretches(events: SightedEvent[], erasedKeys: Set<number>): Mark[] {
  const marks: Mark[] = []
  for (const [kind, { key, placeOf }] of Object.entries(STRETCHES)) {
    for (const group of groupInApps(key, events)) {
      let after = BEFORE_ALL
      group.sort((one, other) => byPlace(placeOf(one), placeOf(other)))
      group.forEach((event, index) => {
        const place = placeOf(event)
        if (!erasedKeys.has(event.id_key)) after = place
        else if (!erasedKeys.has(group[index + 1]?.id_key)) {
          const bounds = { after_time: after.time, after_seq: after.seq, until_time: place.time, until_seq: place.seq }
          marks.push({ kind, digest: String(event[key]), app_id: event.app_id, ...bounds })
        }
      })
    }
  }
  return marks
}
