import { deviceChanged } from '../../src/capture/device'
import { attempt } from '../../src/guard/guard'
import type { StoragePort } from '../../src/ports/ports'
import type { Device, Props } from '../../src/protocol/event'
import { createStateKey } from '../../src/storage/state-key'
import type { Platform } from '../../src/tracker/platform'
import { systemClock } from '../system-clock'
import { askHost, callHost, listenToHost } from './host-api'
import { host } from './hosts'

type Info = Partial<WechatMiniprogram.SystemInfo>
type Program = Record<string, string | undefined>
type Account = { miniProgram?: Program; microapp?: Program; env?: string }
type NetworkChange = { networkType?: string; isConnected?: boolean }
type Answer = Props & { statusCode: number; status: number }
type Timer = { now?: () => number }
type Stored = { data?: string }

/** The wire format picks its columns from this, so the host's other fields go nowhere. */
function watchDevice(): Device {
  // The three narrow calls are much quicker than the old wide one, which WeChat has deprecated.
  const device: Info & Device = {
    ...callHost<Info>('getDeviceInfo'),
    ...callHost<Info>('getWindowInfo'),
    ...callHost<Info>('getAppBaseInfo'),
  }
  if (!device.model || !device.screenWidth) Object.assign(device, callHost<Info>('getSystemInfoSync'))
  // `system` is "iOS 17.1" on WeChat, and "17.1" on Alipay.
  const { system = '' } = device
  const digitAt = system.search(/\d|$/)
  device.os = system.slice(0, digitAt).trim() || device.platform
  device.osVersion = system.slice(digitAt) || undefined
  device.hostVersion = device.version

  const onNetwork = ({ networkType, isConnected }: NetworkChange): void => {
    device.network = networkType && networkType.toLowerCase()
    deviceChanged(isConnected)
  }
  askHost<NetworkChange>('getNetworkType', {}, (_, answer) => onNetwork(answer))
  listenToHost('NetworkStatusChange', onNetwork)
  return device
}

const storage: StoragePort = {
  read: (key, done) => askHost<Stored>('getStorage', { key }, (_, answer) => done(answer.data)),
  write: (key, data, done) => askHost('setStorage', { key, data }, done),
  remove: (key) => askHost('removeStorage', { key }),
  keys: (done) => askHost<{ keys: string[] }>('getStorageInfo', {}, (_, answer) => done(answer.keys || [])),
}

function readSync(key: string, done: (text?: string) => void): void {
  done(host.wrapsStorage ? callHost<Stored>('getStorageSync', { key })?.data : callHost('getStorageSync', key))
}

/** No host documents a monotonic clock for mini-programs, so it is looked for wherever one keeps its performance API. */
function findSteadyClock(): (() => number | undefined) | undefined {
  const source =
    callHost<Timer>('getPerformance') ||
    (host.api as { performance?: Timer }).performance ||
    (typeof performance === 'object' ? performance : undefined)
  return source?.now && (() => attempt(() => source.now!()))
}

export function createPlatform(prefix: string): Platform {
  const { headerKey, dataType } = host
  // Douyin and Baidu have the second call, and the other hosts the first.
  const account: Account = {
    ...callHost<Account>('getAccountInfoSync'),
    ...callHost<Account>('getEnvInfoSync' as never),
  }
  const program = account.miniProgram || account.microapp || {}

  return {
    steadyNow: findSteadyClock(),
    saved: createStateKey(storage, readSync, prefix),
    name: host.name,
    decodesQuery: host.decodesQuery,
    device: watchDevice(),
    env: program.envVersion || program.envType || account.env,
    appVersion: program.version || program.mpVersion,

    post(url, data, done) {
      const options = { url, data, method: 'POST', dataType, [headerKey]: { 'content-type': 'application/json' } }
      // Alipay hands 4xx and 5xx to `fail`, with the status.
      return askHost<Answer>('request', options, (_, answer) => {
        const headers = { ...(answer[headerKey] as Record<string, string>) }
        done(+(answer.statusCode || answer.status)!, headers['Retry-After'] || headers['retry-after'])
      })
    },

    ...systemClock,
    ...storage,
  }
}
