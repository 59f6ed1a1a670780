import { gzipSync } from 'node:zlib'
import { Presets, SingleBar } from 'cli-progress'
import { inMib, MAX_PLAN_BYTES, type FileKind } from '../../src/plan/release'
import { counted } from '../check/print'
import { quote } from '../finding'
import { appIn, type App } from './app'
import { connect, type CollectorOptions } from './collector'
import { completeMap } from './complete-map'
import { Failure } from './failure'
import { optionOf } from './identify'
import type { MapFile } from './map-file'
import { findMaps } from './maps'

/** Where the output is a log, the bar is a line this often. */
const LOG_INTERVAL_MS = 5_000

export interface PushOptions extends CollectorOptions {
  appId?: string
  appVersion?: string
  /** `false` pushes none. Paths are absolute. */
  plan?: string | false
  maps?: string[]
  platform?: string
}

type Upload = Omit<MapFile, 'kind'> & { kind: FileKind }

function planUpload(app: App, file: string | undefined): Upload[] {
  const plan = app.plan(file)
  if (!plan) return []
  const content = Buffer.from(JSON.stringify(plan))
  if (content.length > MAX_PLAN_BYTES) throw new Failure(`The plan is over the limit of ${inMib(MAX_PLAN_BYTES)}.`)
  const origin = `the plan of ${counted(plan.pages.length, 'page')}`
  return [{ kind: 'plan', name: '', platform: '', bytes: content.length, origin, read: async () => content }]
}

/** Returns what to tell the user. A push that fails on the way can be run again. */
export async function push(root: string, options: PushOptions): Promise<string> {
  const ask = connect(options)
  const app = appIn(root)
  const appId = options.appId ?? optionOf(app, 'appId')
  const appVersion = options.appVersion ?? optionOf(app, 'appVersion')
  const plans = options.plan === false ? [] : planUpload(app, options.plan)
  const maps = await findMaps(options.maps ?? [], options.platform)
  const uploads = [...plans, ...maps]
  if (!uploads.length) throw new Failure('There is no plan to push, and no --maps was given.')

  const format = '{bar} {percentage}% | {files} files'
  const settings = { format, clearOnComplete: true, noTTYOutput: true, notTTYSchedule: LOG_INTERVAL_MS }
  const bar = new SingleBar(settings, Presets.shades_classic)
  const filesDone = (count: number): object => ({ files: `${count}/${uploads.length}` })
  let changed = 0
  bar.start(
    uploads.reduce((sum, { bytes }) => sum + bytes, 0),
    0,
    filesDone(0),
  )
  try {
    for (const [index, { kind, name, platform, bytes, origin, read }] of uploads.entries()) {
      const query = { appId, appVersion, kind, name, platform }
      const content = completeMap(root, kind, await read())
      const { isChanged } = await ask<{ isChanged?: boolean }>('push', query, gzipSync(content)).catch((error) => {
        throw new Failure(`Could not push ${origin}. ${error.message}`)
      })
      if (isChanged === undefined) throw new Failure("The answer is not a collector's. Check --endpoint.")
      changed += Number(isChanged)
      bar.increment(bytes, filesDone(index + 1))
    }
  } finally {
    bar.stop()
  }

  const platforms = [...new Set(maps.map(({ platform }) => platform || 'any platform'))].join(' and ')
  const parts = [plans[0]?.origin, maps.length && `${counted(maps.length, 'source map')} for ${platforms}`]
  const [what, release] = [parts.filter(Boolean).join(' and '), `${quote(appId)} ${quote(appVersion)}`]
  return changed
    ? `Pushed ${what} to ${release}: ${counted(changed, 'file')} changed.`
    : `Nothing changed: ${release} has ${what} already.`
}
