// Two weeks of generated shop traffic, for `npm start`. The collector itself never adds any.
import { encodeBatch } from '../dist/esm/protocol.js'
import { sessionsOfDay } from './sample-traffic/sessions.mjs'

export { pushSampleReleases } from './sample-traffic/releases.mjs'
export { SAMPLE_APP_ID } from './sample-traffic/shop.mjs'

const DAYS = 14
const DAY_MS = 86_400_000
const BATCH_EVENTS = 1_000
const BATCHES_AT_ONCE = 4
/** The shop's days begin at midnight in Shanghai. */
const ZONE_OFFSET_MS = 8 * 3_600_000

function* batches(now) {
  const today = Math.floor((now + ZONE_OFFSET_MS) / DAY_MS)
  for (let day = today - DAYS + 1; day <= today; day++) {
    const events = []
    for (const session of sessionsOfDay(day, day * DAY_MS - ZONE_OFFSET_MS, today)) {
      const happened = session.events.filter((event) => event.time <= now)
      if (session.dropped && happened.length) yield { events: happened, dropped: session.dropped }
      else events.push(...happened)
    }
    while (events.length) yield { events: events.splice(0, BATCH_EVENTS) }
  }
}

/**
 * Sends the traffic up to `now` through the public batch route, and resolves with the count of events. The events
 * depend on the date alone, so a second call on one day adds only what has happened since the first.
 */
export async function sendSampleTraffic(collectorUrl, now = Date.now()) {
  const waiting = batches(now)
  let count = 0

  async function send() {
    for (const { events, dropped } of waiting) {
      const batch = encodeBatch(events)
      const body = dropped ? JSON.stringify({ ...JSON.parse(batch), dropped }) : batch
      const response = await fetch(`${collectorUrl}/v1/batch`, { method: 'POST', body })
      const answer = await response.text()
      if (!response.ok) throw new Error(`The collector did not take the sample traffic: ${response.status} ${answer}`)
      count += events.length
    }
  }

  await Promise.all(Array.from({ length: BATCHES_AT_ONCE }, send))
  return count
}
