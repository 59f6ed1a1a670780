import { byPlace, groupInApps, STRETCHES, type Erasure, type Place, type PlacedEvent } from '../store/erasures'

export type Mark = Pick<Erasure, 'kind' | 'digest'> & Partial<Erasure>

const BEFORE_ALL: Place = { time: -1, seq: 0 }

/**
 * One mark for each unbroken run of erased events, in each session and on each device. It reaches back to the last event
 * that stays. `events` are all those of the devices.
 */
export function markStretches(events: (PlacedEvent & { id_key: number })[], erasedKeys: Set<number>): Mark[] {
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
