// The made-up shop's versions, what the newest one broke, and what was pushed for them.
import { PAGES, SAMPLE_APP_ID } from './shop.mjs'
import { MAPS } from './source.mjs'

/** Each is [version, how many days ago it came out], the newest first. */
const RELEASES = [
  ['2.5.0', 4],
  ['2.4.0', 11],
  ['2.3.0', Infinity],
]

export const BROKEN_VERSION = RELEASES[0][0]

export function versionOf(daysAgo) {
  return RELEASES.find(([, since]) => daysAgo <= since)[0]
}

/** The product's photo lost its mark, a price became text, the sale got slower, and a debug event was left in. */
export function withFaults(events) {
  if (events[0].appVersion !== BROKEN_VERSION) return events
  return events.flatMap((event) => {
    const { element, name, path, props } = event
    if (element === 'photo') return []
    if (name === 'add_to_cart') return [{ ...event, props: { ...props, price: `${props.price}` } }]
    if (name === 'first_render' && path === PAGES.sale.path) return [{ ...event, durationMs: event.durationMs * 2 }]
    return name === 'sign_in' ? [event, { ...event, id: `${event.id}-debug`, name: 'debug_login' }] : [event]
  })
}

const EVENTS = {
  search: {},
  claim_coupon: {},
  add_to_cart: { sku: 'string', price: 'number' },
  purchase: { sku: 'string', quantity: 'number', total: 'number' },
  sign_in: {},
  write_review: { sku: 'string' },
}

const PLAN = {
  version: 1,
  pages: Object.values(PAGES).map(({ path, pageSn, title, elements, share }) => ({
    path,
    sn: `${pageSn}`,
    title,
    elements: Object.entries(elements).map(([key, { eleSn, seen }]) => ({ key, sn: `${eleSn}`, hasExposure: !!seen })),
    shares: share ? [{ key: 'shareMessage', sn: `${share.eleSn}` }] : [],
    isOpen: false,
  })),
  isOpen: false,
  events: Object.entries(EVENTS).map(([name, props]) => ({ name, props: Object.entries(props) })),
  areEventsOpen: false,
}

/** Does what `tapmark push` would, for each version. */
export async function pushSampleReleases(collectorUrl, token) {
  const files = [[{ kind: 'plan' }, JSON.stringify(PLAN)], ...MAPS.map(([name, map]) => [{ kind: 'map', name }, map])]
  for (const [appVersion] of RELEASES) {
    for (const [file, body] of files) {
      const query = new URLSearchParams({ appId: SAMPLE_APP_ID, appVersion, ...file })
      const headers = { authorization: `Bearer ${token}` }
      const response = await fetch(`${collectorUrl}/api/v1/push?${query}`, { method: 'POST', headers, body })
      const answer = await response.text()
      if (!response.ok) throw new Error(`The collector did not take the sample's release: ${response.status} ${answer}`)
    }
  }
}
