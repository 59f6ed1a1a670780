// The page's whole state is its query string, so a link shows a colleague the same thing and Back undoes a click.
import { useMemo, useSyncExternalStore } from 'react'

/** `undefined` removes a parameter. */
export type Changes = Record<string, string | string[] | undefined>

export function withChanges(search: URLSearchParams, changes: Changes): URLSearchParams {
  const changed = new URLSearchParams(search)
  for (const [name, value] of Object.entries(changes)) {
    changed.delete(name)
    for (const each of [value ?? []].flat()) changed.append(name, each)
  }
  return changed
}

export function navigate(changes: Changes, how: 'pushState' | 'replaceState' = 'pushState'): void {
  history[how](null, '', `?${withChanges(new URLSearchParams(location.search), changes)}`)
  dispatchEvent(new PopStateEvent('popstate'))
}

/** Another view is read from its top. */
export function openView(changes: Changes): void {
  navigate(changes)
  scrollTo(0, 0)
}

function subscribe(listener: () => void): () => void {
  addEventListener('popstate', listener)
  return () => removeEventListener('popstate', listener)
}

export function useAddress(): URLSearchParams {
  const search = useSyncExternalStore(subscribe, () => location.search)
  return useMemo(() => new URLSearchParams(search), [search])
}
