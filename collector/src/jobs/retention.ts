import { addDays, createCalendar, DAY_MS } from '../calendar'
import { deleteEndedReleases } from '../pushed/retention'
import type { Store } from '../store/store'

/** Keeps today and the `days` whole days before it. Returns the first day that is kept. */
export async function applyRetention(store: Store, days: number): Promise<string> {
  const firstKept = addDays(createCalendar(store.timeZone)(Date.now()).day, -days)
  await store.closeDaysBefore(firstKept)
  await deleteEndedReleases(store, Date.now() - days * DAY_MS)
  return firstKept
}
