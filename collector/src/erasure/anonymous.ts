import { chunks } from '../chunks'
import { all, sql } from '../store/sql'
import { KEYS_AT_ONCE, type Store } from '../store/store'

/** Deletes the events with these keys that have no user. Without `appId`, in every app. */
export async function removeAnonymous(store: Store, idKeys: number[], appId?: string): Promise<void> {
  for (const keys of chunks(idKeys, KEYS_AT_ONCE)) {
    await store.remove('events', all(appId && sql`app_id = ${appId}`, sql`user_id = '' AND id_key IN ${keys}`))
  }
}
