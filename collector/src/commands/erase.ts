import { Option, type Command } from 'commander'
import { erase, type Subject } from '../erasure/erase'
import { UsageError } from '../errors'
import { counted } from '../plural'
import { withStore, type StoreOptions } from '../store/open'
import { sql } from '../store/sql'
import type { Store } from '../store/store'
import { appIdOption, oneId, storeCommand } from './options'

/** It is no error, as an erasure also holds for events that are yet to come. */
async function warnOfUnknownApp(store: Store, appId: string): Promise<void> {
  const found = await store.query(sql`SELECT day FROM events WHERE app_id = ${appId} LIMIT 1`, { day: 'day' })
  if (!found.length)
    console.error(`warning: The store has no event of the app ${JSON.stringify(appId)}. --app-id takes one id.`)
}

export function eraseCommand(): Command {
  return storeCommand('erase', "delete one user's or one device's data", [
    new Option('--user <id>', 'a userId').argParser(oneId).conflicts('device'),
    new Option('--device <id>', 'a deviceId').argParser(oneId),
    appIdOption(),
  ]).action(async (options: StoreOptions & { user?: string; device?: string; appId?: string }) => {
    const { user, device, appId } = options
    const id = user || device
    // An empty id would match every anonymous event.
    if (!id) throw new UsageError('Say whose data to erase, with --user or --device.')
    const subject: Subject = { kind: user ? 'user' : 'device', id, appId }
    const erased = await withStore(options, async (store) => {
      if (appId) await warnOfUnknownApp(store, appId)
      return erase(store, subject)
    })
    console.log(`Erased ${counted(erased, 'event')}`)
  })
}
