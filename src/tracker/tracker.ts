import { createLedger, type DropReason } from '../delivery/ledger'
import { createQueue, type Queue } from '../delivery/queue'
import { createSender, type Sender } from '../delivery/sender'
import { createTransport } from '../delivery/transport'
import { createLog, type Log } from '../guard/log'
import { readPlan, type Place, type Plan } from '../plan/plan'
import { keyPrefix } from '../storage/keys'
import type { Saved, State } from '../storage/state'
import { createStore, type Store } from '../storage/store'
import { randomId } from '../values/random-id'
import type { Config } from './options'
import type { Platform } from './platform'
import { createRecorder, type Recorder, type RecordingHooks } from './recorder'
import { isInSample } from './sampling'
import { createSession, type Session } from './session'

export type Permission =
  /** Events are dropped. */
  | 'denied'
  /** Events wait in memory. */
  | 'pending'
  /** Events are stored and sent. */
  | 'granted'
  /** The tracker has been stopped or replaced. */
  | 'closed'

/** The parts that last from `init` to `stop`, joined. Each owns its state, and is changed only through its methods. */
export interface Tracker extends Recorder {
  readonly config: Config
  readonly platform: Platform
  readonly plan: Plan
  /** Whether pages and elements outside the plan are reported. */
  readonly reportsAll: boolean
  readonly store: Store
  readonly session: Session
  readonly queue: Queue
  readonly sender: Sender
  readonly log: Log
  locate(path: string | undefined): Place
  permission(): Permission
  setPermission(permission: Permission): void
  /** For a host that tells of a crawler only at the launch. What the app has tracked before that goes too. */
  muteCrawler(): void
}

/** What a launch takes over from the one before. A kill in front has ended the session. */
function carryOver(last: State): State {
  return { ...last, props: last.traits, activeAt: last.shownAt ? 0 : last.activeAt, shownAt: 0, viewedAt: 0 }
}

/** It starts with permission pending. With no `saved`, the device is new. */
export function createTracker(
  config: Config,
  platform: Platform,
  saved: Saved | undefined,
  hooks: RecordingHooks,
): Tracker {
  let permission: Permission = 'pending'
  const launch = randomId()
  const log = createLog(config.debug)
  const plan = readPlan(config.trackingConf)
  const state: State = saved ? carryOver(saved.state) : { deviceId: randomId() }
  state.env = config.env || platform.env
  state.appVersion = config.appVersion || platform.appVersion

  const mayStore = (): boolean => permission === 'granted' && !platform.isCrawler
  const store = createStore(platform.saved, { state, ledger: saved ? saved.ledger : {} }, mayStore)
  const ledger = createLedger(store, platform, log)
  const queue = createQueue({ platform, ledger, prefix: keyPrefix(config.appId), launch, mayStore })
  const transport = createTransport(platform, config)
  const intervalMs = config.debug ? 0 : config.flushIntervalMs
  const sender = createSender({ queue, ledger, transport, clock: platform, intervalMs, isRepeatFree: !config.send })
  const recorder = createRecorder({ config, platform, launch, store, ledger, queue, sender, log, mutedBy, hooks })
  const session = createSession({ store, recorder, clock: platform, locate, timeoutMs: config.sessionTimeoutMs })

  function locate(path: string | undefined): Place {
    return plan.get(path!) || (path && platform.matchPlan?.(plan, path)) || { path }
  }

  function mutedBy(): DropReason | undefined {
    if (permission === 'denied') return 'consent'
    if (platform.isCrawler) return 'crawler'
    return isInSample(store.state.deviceId, config.sampleRate) ? undefined : 'sampled'
  }

  function setPermission(next: Permission): void {
    if (next === permission) return
    permission = next
    if (next !== 'granted') return sender.stop()
    queue.writeAll()
    sender.start()
  }

  function muteCrawler(): void {
    sender.stop()
    for (const { events } of queue.segments.slice()) queue.extract(events)
    platform.isCrawler = true
  }

  return {
    config,
    platform,
    plan,
    reportsAll: config.mode ? config.mode === 'all' : !config.trackingConf,
    store,
    session,
    queue,
    sender,
    log,
    locate,
    permission: () => permission,
    setPermission,
    muteCrawler,
    ...recorder,
  }
}
