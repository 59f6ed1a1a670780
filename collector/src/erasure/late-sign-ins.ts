// An erased user's event may first arrive after the erasure, and only then show whose a device's anonymous events were.
import { chunks } from '../chunks'
import { groupBy } from '../group-by'
import { nextSignIns, type SightedEvent } from '../store/erasures'
import { sql } from '../store/sql'
import type { Store } from '../store/store'
import type { Row } from '../store/tables'
import { removeAnonymous } from './anonymous'
import { eraseRows, saveMarks } from './marks'
import { DEVICES_AT_ONCE, markStretches, readSighted } from './stretches'

/** Deleting comes first: once a run is remembered, a retry no longer leads here. */
async function eraseLeadIns(store: Store, signIns: Row<'events'>[]): Promise<void> {
  const devices = [...new Set(signIns.map((event) => event.device_key))]
  const events = [...(await readSighted(store, sql`device_key IN ${devices}`)), ...signIns]
  const isErased = new Set<SightedEvent>(signIns)
  const leadIns = [...nextSignIns(events)].flatMap(([event, signIn]) => (isErased.has(signIn) ? [event.id_key] : []))
  await removeAnonymous(store, leadIns)
  for (const [appId, ofApp] of groupBy(signIns, (event) => event.app_id)) {
    const ids = [...new Set(ofApp.map((event) => event.device_id))]
    await eraseRows(store, 'rejected', sql`user_id = '' AND app_id = ${appId} AND device_id IN ${ids}`)
  }
  await saveMarks(store, markStretches(events, new Set([...leadIns, ...signIns.map((event) => event.id_key)])))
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
