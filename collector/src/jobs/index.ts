import type { Intake } from '../ingest/intake'
import { log } from '../log'
import { watchLog } from '../logs/watch'
import type { Metrics } from '../metrics'
import type { Store } from '../store/store'
import type { WebhookFormat } from '../webhook/formats'
import { applyRetention } from './retention'
import { schedule, type Job } from './schedule'

/** It is kept in the store, so that collectors which keep nothing themselves also see a missed run. */
const LAST_RETENTION = 'last_retention'

export interface JobOptions {
  retentionDays: number
  retentionSchedule: string
  watchLog?: string
  reopenCommand?: string
  watchSchedule: string
  webhook?: string
  webhookFormat?: WebhookFormat
  webhookSecret?: string
  webhookSchedule: string
}

/** Returns the function that stops the jobs. */
export async function startJobs(
  store: Store,
  intake: Intake,
  metrics: Metrics,
  options: JobOptions,
): Promise<() => Promise<void>> {
  const { watchLog: file, reopenCommand, retentionDays } = options
  const watched = file && reopenCommand ? watchLog(file, reopenCommand, store, intake) : undefined
  const jobs: Job[] = []
  if (watched) jobs.push({ name: 'import', schedule: options.watchSchedule, lastRun: 0, run: watched.collect })

  if (retentionDays) {
    const recorded = await store.getMeta(LAST_RETENTION)
    const record = (): Promise<void> => store.setMeta(LAST_RETENTION, String(Date.now()))
    // A first start has missed nothing, and leaves time to import old logs or to set the retention.
    if (!recorded) await record()
    jobs.push({
      name: 'retention',
      schedule: options.retentionSchedule,
      lastRun: Number(recorded ?? Date.now()),
      async run() {
        const firstKept = await applyRetention(store, retentionDays)
        await watched?.deleteDaysBefore(firstKept)
        await record()
        log(`Deleted raw data from before ${firstKept}, and kept its daily totals`)
      },
    })
  }
  if (options.webhook) {
    const webhook = { url: options.webhook, format: options.webhookFormat, secret: options.webhookSecret }
    // Loaded here, as it brings every report, and the other commands need none.
    const { tellWebhook } = await import('../webhook/tell')
    const run: Job['run'] = (signal) => tellWebhook(store, webhook, signal)
    jobs.push({ name: 'webhook', schedule: options.webhookSchedule, lastRun: Date.now(), run })
  }
  return schedule(jobs, store.timeZone, metrics)
}
