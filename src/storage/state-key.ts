import type { StoragePort } from '../ports/ports'
import { stateKey } from './keys'
import { decodeSaved, encodeSaved, type Saved, type SavedPort } from './state'
import { parseStored, type StoredSegment } from './stored-json'

/**
 * Keeps the state under one key, on a host that runs one instance of the app at a time. Start-up waits for `readNow`,
 * so a host that can read synchronously does so.
 */
export function createStateKey(storage: StoragePort, readNow: StoragePort['read'], prefix: string): SavedPort {
  const key = stateKey(prefix)

  function load(done: (saved?: Saved) => void): void {
    readNow(key, (text) => {
      const saved = decodeSaved(text)
      if (!saved || !saved.state.shownAt || !saved.ledger.open) return done(saved)
      // The app was killed in front. Each event rewrites the open segment, so that has the last time known.
      readNow(saved.ledger.open, (segment) => {
        saved.state.activeAt = parseStored<StoredSegment>(segment).at || saved.state.activeAt
        done(saved)
      })
    })
  }

  return {
    load,
    save: (saved) => storage.write(key, encodeSaved(saved)),
    erase: () => storage.remove(key),
  }
}
