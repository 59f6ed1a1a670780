// Tells the webhook what is new about each app's newest versions, once.
import { hash } from 'node:crypto'
import type { Version } from '../../../src/plan/release'
import { FULL_ACCESS } from '../access/access'
import { addDays, createCalendar } from '../calendar'
import { answerReport } from '../reports'
import type { ReleaseReport } from '../reports/releases/contract'
import { describeError } from '../reports/releases/describe'
import { LEAST_EVENTS } from '../reports/releases/versions'
import { sql } from '../store/sql'
import type { Store } from '../store/store'
import type { News } from './formats'
import { sendNews, type Webhook } from './send'

/** Most get one message in a run, and the robots take 20 a minute. */
const MAX_APPS = 20

type Item = News['items'][number] & { digests: string[] }

const digestOf = (id: string): string => hash('sha256', id)

/** An error is remembered by each wording, so that a late push which joins two of them does not make it news again. */
function itemsOf({ flags, errors }: ReleaseReport): Item[] {
  return [
    ...flags
      .filter(({ kind }) => kind !== 'new-error')
      .map(({ id, ...flag }) => ({ ...flag, digests: [digestOf(id)] })),
    ...errors.map((error): Item => ({
      kind: 'new-error',
      text: describeError(error),
      digests: error.wordings.map(digestOf),
    })),
  ]
}

/** It is remembered once the webhook has taken it, so a message that fails is sent again in the next run. */
async function tellOf(store: Store, webhook: Webhook, report: ReleaseReport, signal: AbortSignal): Promise<void> {
  const { appId, appVersion, against, againstOn } = report
  const told = await store.query(
    sql`SELECT digest FROM notices WHERE app_id = ${appId} AND app_version = ${appVersion}`,
    {
      digest: 'text',
    },
  )
  const known = new Set(told.map(({ digest }) => digest))
  const fresh = itemsOf(report).filter(({ digests }) => !digests.some((digest) => known.has(digest)))
  if (!fresh.length) return
  const items = fresh.map(({ digests, ...item }) => item)
  await sendNews(webhook, { appId, appVersion, against, againstOn, items }, signal)
  await store.put(
    'notices',
    fresh.flatMap(({ digests }) => digests.map((digest) => ({ app_id: appId, app_version: appVersion, digest }))),
  )
}

/** An app's site and its mini-program may number their versions apart. */
function newestOfEachPlatform(versions: Version[]): string[] {
  const platforms = versions.flatMap((version) => Object.keys(version.platforms))
  const newestOn = (name: string): Version | undefined =>
    versions.find(({ platforms }) => platforms[name] >= LEAST_EVENTS)
  return [...new Set(platforms.flatMap((name) => newestOn(name)?.appVersion ?? []))]
}

/** It compares the builds that the dashboard opens on. One app's failure does not keep back another's news. */
export async function tellWebhook(store: Store, webhook: Webhook, signal: AbortSignal): Promise<void> {
  const asker = { store, access: FULL_ACCESS, calendar: createCalendar(store.timeZone) }
  const { apps, released, today } = await answerReport('apps', {}, asker)
  const inUse = apps.filter(({ appId, lastDay }) => appId && lastDay >= addDays(today, -1))
  const failures: unknown[] = []

  async function tellOfApp(appId: string): Promise<void> {
    const query = { appId, builds: released.includes(appId) ? 'released' : 'all' }
    const newest = await answerReport('releases', query, asker)
    for (const appVersion of newestOfEachPlatform(newest.versions)) {
      const report =
        appVersion === newest.appVersion ? newest : await answerReport('releases', { ...query, appVersion }, asker)
      await tellOf(store, webhook, report, signal)
    }
  }

  for (const { appId } of inUse.slice(0, MAX_APPS)) {
    signal.throwIfAborted()
    await tellOfApp(appId).catch((error) => failures.push(error))
  }
  if (failures.length) throw failures[0]
}
