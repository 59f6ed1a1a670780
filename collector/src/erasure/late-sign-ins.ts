// An erased user's event may first arrive after the erasure, and only then show whose a device's anonymous events were.
import { chunks } from '../chunks'
import { groupBy } from '../group-by'
import { withLeadIns, type SightedEvent } from '../store/erasures'
import { sql } from '../store/sql'
import { KEYS_AT_ONCE, type Store } from '../store/store'
import { DEVICES_AT_ONCE, markStretches, readSighted, saveMarks } from './stretches'

/** Deleting comes first: once a run is remembered, a retry no longer leads here. */
async function eraseLeadIns(store: Store, signIns: SightedEvent[]): Promise<void> {
  const devices = [...new Set(signIns.map((event) => event.device_key))]
  const events = [...(await readSighted(store, sql`device_key IN ${devices}`)), ...signIns]
  const erased = withLeadIns(new Set(signIns), events)
  const anonymous = erased.filter((event) => !event.user_id).map((event) => event.id_key)
  for (const keys of chunks(anonymous, KEYS_AT_ONCE)) {
    await store.remove('events', sql`user_id = '' AND id_key IN ${keys}`)
  }
  // A run needs no time of erasure, as it has its own bounds.
  await saveMarks(store, markStretches(events, new Set(erased.map((event) => event.id_key))), 0)
}

/** A write then ends once the events that led up to such a sign-in are gone, and are kept out from then on. */
export function erasingLateSignIns(store: Store): Store {
  return {
    ...store,
    async write(rows) {
      const written = await store.write(rows)
      const byDevice = [...groupBy(written.lateSignIns, (event) => event.device_key).values()]
      for (const some of chunks(byDevice, DEVICES_AT_ONCE)) await eraseLeadIns(store, some.flat())
      return written
    },
  }
}
