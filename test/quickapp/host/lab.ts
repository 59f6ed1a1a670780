// Runs the app in fixtures/lab, which takes its routes, its options and its own hooks from the test.
import type { TrackedEvent } from '../../../src/protocol/event'
import { createPhone, type LaunchOptions } from './phone'
import { readRpk, type Rpk } from './rpk'

const { decodeBatch } = require('../../../dist/cjs/protocol')

export const ENDPOINT = 'https://collector.test'
export const HOME = 'pages/home'
export const DETAIL = 'pages/detail'
export const FEED = 'pages/feed'

/** `merge` spreads `global.quickappPageLifecycle` into each page. */
export type Route = 'plugin' | 'loader' | 'wrapper' | 'merge'

/** The routes that an app uses, whether its engine has plug-ins, and how it was built. */
export interface Setup {
  name: string
  routes: Route[]
  hasPlugins: boolean
  build?: string
}

export const SETUPS: Setup[] = [
  { name: 'the plug-in', routes: ['plugin'], hasPlugins: true },
  { name: 'the loader, with plug-ins off', routes: ['loader'], hasPlugins: false },
  { name: 'the wrappers, with plug-ins off', routes: ['wrapper'], hasPlugins: false },
  { name: 'all routes together', routes: ['plugin', 'loader', 'wrapper', 'merge'], hasPlugins: true },
]

export const SPLIT: Setup = {
  name: 'the loader, in split chunks',
  routes: ['loader'],
  hasPlugins: false,
  build: 'lab-split',
}

export interface LabOptions extends LaunchOptions {
  /** Added to the options of `init`. With `null`, app.ux does not call it. */
  init?: object | ((tapmark: any) => object) | null
  /** Added to the definitions of `app`, `home`, `detail`, `feed` and `row`. */
  hooks?: Record<string, Record<string, (this: any, ...args: any[]) => unknown>>
}

const rpks = new Map<string, Promise<Rpk>>()

export async function createLab(setup: Partial<Setup> = {}) {
  const { routes = ['plugin'], hasPlugins = true, build = routes.includes('loader') ? 'lab-loader' : 'lab' } = setup
  if (!rpks.has(build)) rpks.set(build, readRpk(build))
  const rpk = new Map(await rpks.get(build))
  const phone = createPhone(rpk)
  const backend = { status: 204, bodies: [] as string[] }
  phone.device.server = ({ data }) => {
    if (backend.status && backend.status < 300) backend.bodies.push(data)
    return backend.status ? { status: backend.status } : { failure: 'Failed to connect' }
  }

  /** What the app's code sees as `global.lab`. `copies` has each bundle's own copy of the package. */
  const lab: any = { routes }

  function prepare({ init = {}, hooks = {}, ...options }: LabOptions): LaunchOptions {
    const start = (tapmark: any) =>
      init && tapmark.init({ appId: 'lab', endpoint: ENDPOINT, ...(typeof init === 'function' ? init(tapmark) : init) })
    Object.assign(lab, { hooks, start, copies: {} })
    return { hasPlugins, ...options, globals: { lab } }
  }

  /** Without resends, as the collector would store them. */
  function received(): TrackedEvent[] {
    const events = backend.bodies.flatMap<TrackedEvent>(decodeBatch)
    return [...new Map(events.map((event) => [event.id, event])).values()]
  }

  return {
    ...phone,
    rpk,
    backend,
    lab,
    received,
    start: (options: LabOptions = {}) => phone.start(prepare(options)),
    launch: (options: LabOptions = {}) => phone.launch(prepare(options)),
    /** All that the backend has after a flush, or its events of one type. */
    async events(type?: string): Promise<TrackedEvent[]> {
      lab.copies.app.flush()
      await phone.wait()
      return received().filter((event) => !type || event.type === type)
    },
  }
}

/** Such as `tap pages/home buy`. */
export function outline(events: TrackedEvent[]): string[] {
  return events.map(({ type, path, element, name }) => [type, path, element, name].filter(Boolean).join(' '))
}
