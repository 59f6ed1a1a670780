import { warn } from '../guard/guard'
import type { Props } from '../protocol/event'
import { sharedState } from '../runtime/copies'
import { submit } from '../runtime/lifecycle'
import type { Store } from '../storage/store'
import { snapshot, toName } from '../values/snapshot'

/** What a missing id turns into as text. Every user who got one would count as the same person. */
const NOT_AN_ID = /^\s*(undefined|null|NaN|-?Infinity|true|false|\[object \w+\])?\s*$/

/** By a tracker's store, so that they end with it: at `stop`, and at a denial of consent. */
const commonProps = sharedState('commonProps', () => new WeakMap<Store, Props | undefined>())

/** Replaces the user and all their traits, or with nothing forgets them. `traits` must be a snapshot. */
export function setUser(store: Store, userId?: string, traits?: Props): void {
  store.updateState({ userId, traits, props: snapshot({ ...traits, ...commonProps().get(store) }) })
  store.save()
}

/** Later events carry `userId`, and `traits` among their props. Both last across launches, until `resetIdentity`. */
export function identify(userId: string | number | bigint, traits?: Props): void {
  const id = toName(typeof userId === 'bigint' ? `${userId}` : userId)
  if (!id) return warn('identify: userId must be a number or a non-empty string')
  if (NOT_AN_ID.test(id)) return warn(`identify: "${id}" is no user's id, so the call is ignored`)
  const given = snapshot(traits)
  submit(({ store }) => {
    // The traits of the same user add up.
    const kept = store.state.userId === id ? store.state.traits : undefined
    setUser(store, id, snapshot({ ...kept, ...given }))
  })
}

/** Forgets the user and their traits, as on logout. The device and the session stay the same. */
export function resetIdentity(): void {
  submit(({ store }) => setUser(store))
}

/** Adds props to every later event of this launch. `undefined` or `null` takes one away. */
export function setCommonProps(props: Props): void {
  const given = snapshot(props)
  if (!given) return warn('setCommonProps: props must be an object with at least one key')
  submit(({ store }) => {
    const merged = { ...commonProps().get(store), ...given }
    for (const key of Object.keys(given)) if (given[key] == null) delete merged[key]
    commonProps().set(store, snapshot(merged))
    setUser(store, store.state.userId, store.state.traits)
  })
}
