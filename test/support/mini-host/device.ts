import type { Network } from './network'
import type { Storage } from './storage'

/** What a host's API is built on, for one launch. */
export interface Device {
  storage: Storage
  network: Network
  launchOptions: any
  /** Runs `task` in a later task. */
  later(task: () => void): void
  on(event: string): (listener: (...details: any[]) => void) => void
  off(event: string): (listener?: (...details: any[]) => void) => void
}

/** Ends an asynchronous call as every host does: `success` or `fail`, then `complete`. */
export function answer(options: any, isOk: boolean, result: object) {
  options?.[isOk ? 'success' : 'fail']?.(result)
  options?.complete?.(result)
}

const HOST_EVENTS = [
  'AppShow',
  'AppHide',
  'NetworkStatusChange',
  'Error',
  'UnhandledRejection',
  'MemoryWarning',
  'PageNotFound',
] as const

export function listenerApi(device: Device) {
  return Object.fromEntries(
    HOST_EVENTS.flatMap((event) => [
      [`on${event}`, device.on(event)],
      [`off${event}`, device.off(event)],
    ]),
  )
}
