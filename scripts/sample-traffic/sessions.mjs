// Walks made-up visitors through the shop, and reports what the runtime would.
import { createDice } from './dice.mjs'
import { BROKEN_VERSION, versionOf, withFaults } from './releases.mjs'
import { followShares, visitWebView } from './shares.mjs'
import { DEVICES, ENTRANCES, ERRORS, HOURS, PAGES, PLATFORMS, PRODUCTS, REQUESTS, SAMPLE_APP_ID } from './shop.mjs'
import { stackOf } from './source.mjs'

const SESSIONS_PER_DAY = 230
const ARRIVALS_PER_DAY = 150
const MAX_RETURN_DAYS = 16
const MAX_VIEWS = 14
const MAX_BREADCRUMBS = 8
const HOUR_MS = 3_600_000
/** From Thursday, the first day of 1970. */
const WEEKDAY_WEIGHTS = [0.95, 1.08, 1.34, 1.25, 0.84, 0.88, 0.92]

/** Visitors arrive every day, and come back less and less. A few of each day's make many of the visits. */
function pickVisitor(dice, day, today) {
  const daysKnown = dice.chance(0.45) ? 0 : Math.floor(MAX_RETURN_DAYS ** dice.next())
  const number =
    (day - daysKnown) * ARRIVALS_PER_DAY + Math.floor(dice.next() ** (daysKnown ? 2 : 1.2) * ARRIVALS_PER_DAY)
  const traits = createDice(`visitor ${number}`)
  // Some customers also use a second device, with the same account.
  const hasAccount = traits.chance(0.45)
  const isSecondDevice = hasAccount && dice.chance(0.2)
  const owned = createDice(`device ${number} ${isSecondDevice}`)
  const daysToUpdate = traits.below(3)
  return {
    appId: SAMPLE_APP_ID,
    env: traits.chance(0.03) ? 'trial' : 'release',
    appVersion: versionOf(today - day + daysToUpdate),
    platform: owned.pick(PLATFORMS),
    deviceId: owned.id(),
    userId: hasAccount ? `customer-${number % 100_000}` : undefined,
    device: owned.pick(DEVICES),
  }
}

function walk(dice, visitor, startTime) {
  const sessionId = dice.id()
  const events = []
  const entrance = dice.pick(ENTRANCES[visitor.platform])
  let time = startTime
  let page = PAGES[entrance.page]
  let product = dice.pick(PRODUCTS)

  function report(type, fields) {
    const { path, pageSn, title } = page
    const seq = events.length
    events.push({ id: `${sessionId}-${seq}`, seq, time, type, ...visitor, sessionId, path, pageSn, title, ...fields })
  }

  function reportFaults(pageName) {
    const happens = (fault) => fault.page === pageName && dice.chance(fault.chance)
    const withId = (text) => text.replace('*', 10_000 + dice.below(90_000))
    const isIos = visitor.device.os === 'iOS'
    const possible = ERRORS.filter(({ isNew }) => !isNew || visitor.appVersion === BROKEN_VERSION)
    for (const { kind, name, message: pattern, iosMessage = pattern, calls } of possible.filter(happens)) {
      const message = withId(isIos ? iosMessage : pattern)
      const stack = calls && stackOf(`${name}: ${message}`, calls, isIos)
      const breadcrumbs = events
        .slice(-MAX_BREADCRUMBS)
        .map(({ type, time, path, element, name }) => ({ type, time, path, element, name }))
      report('error', { props: { kind, name, message, stack, breadcrumbs } })
    }
    for (const { ms, kind, method, url, status } of REQUESTS.filter(happens)) {
      const message = status ? undefined : 'request:fail timeout'
      report('request', {
        durationMs: dice.around(ms, 0.12),
        props: { kind, url: withId(url), method, status, message },
      })
    }
  }

  function propsOf(event) {
    if (event === 'add_to_cart') return { sku: product.sku, price: product.price }
    if (event !== 'purchase') return {}
    const quantity = dice.pick([
      [8, 1],
      [2, 2],
    ])
    return { sku: product.sku, quantity, total: quantity * product.price }
  }

  /** Returns the page that a tap leads to. */
  function useElements(pauseMs) {
    for (const [element, { eleSn, seen, tap, to, event }] of Object.entries(page.elements)) {
      time += pauseMs
      const sightings = seen ? Math.floor(seen + dice.next()) : 1
      for (let position = 0; position < sightings; position++) {
        const listed = seen > 1 && dice.pick(PRODUCTS)
        const props = listed ? { sku: listed.sku, position } : page === PAGES.detail ? { sku: product.sku } : {}
        if (seen) report('exposure', { element, eleSn, props })
        if (!dice.chance(tap * (listed ? listed.appeal : 1))) continue
        report('tap', { element, eleSn, props })
        product = listed || product
        if (event) report('custom', { name: event, props: propsOf(event) })
        if (to) return to
      }
    }
  }

  const channel = {
    scene: entrance.scene,
    referrer_app_id: entrance.from,
    query: entrance.query ?? {},
    ...entrance.query,
  }
  report('app_launch', { props: channel })
  report('app_show', { props: channel })
  report('timing', { name: 'launch', durationMs: dice.around(820, 0.4) })

  let referrer
  for (let [name, views] = [entrance.page, 0]; name && views < MAX_VIEWS; views++) {
    page = PAGES[name]
    const [shownAt, stayMs] = [time, dice.around(page.stayMs, 0.8)]
    report('page_view', { referrer, query: name === 'detail' ? { sku: product.sku } : {} })
    report('timing', { name: 'first_render', durationMs: dice.around(page.renderMs, 0.45) })
    const destination = useElements(Math.round(stayMs / (Object.keys(page.elements).length + 1)))
    reportFaults(name)
    if (page.share && dice.chance(page.share.chance)) {
      const props = { from_ele: 'menu', share_to: 'friend', share_url: `/${page.path}` }
      report('share', { eleSn: page.share.eleSn, props })
    }
    if (!destination) time = shownAt + stayMs
    report('page_leave', { durationMs: Math.max(time - shownAt, 0) })
    referrer = page.path
    name = destination ?? dice.pick(page.next)
  }
  report('app_hide', { durationMs: time - startTime })
  return events
}

/** The sessions that begin on `day`, counted from 1970. Some have dropped events, and say so. */
export function* sessionsOfDay(day, midnight, today) {
  const swell = 1 + 0.16 * Math.sin(day / 4.3) + 0.08 * createDice(`day ${day}`).next()
  const count = SESSIONS_PER_DAY * WEEKDAY_WEIGHTS[day % 7] * swell
  const cards = []
  for (let index = 0; index < count; index++) {
    const dice = createDice(`session ${day} ${index}`)
    const startTime = midnight + dice.pick(HOURS) * HOUR_MS + dice.below(HOUR_MS)
    const events = withFaults(walk(dice, pickVisitor(dice, day, today), startTime))
    followShares(events, cards)
    visitWebView(events)
    const reason = dice.pick([[996], [3, 'throttled'], [1, 'overflow']])
    yield { events, dropped: reason && { since: startTime, counts: { [reason]: dice.around(6) + 1 } } }
  }
}
