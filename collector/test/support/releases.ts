import { transformSync } from 'esbuild'
import type { TrackedEvent } from '../../../src/protocol/event'
import type { Collector } from '../../../test/support/collector'
import { chunks } from '../../src/chunks'
import { anEvent } from './events'

export const HOME = { path: 'pages/home', pageSn: 100, title: 'Home' }

/** One session on a device of its own for each index. `visit` gives what follows its view of the home page. */
export function visits(
  appVersion: string,
  count: number,
  visit: (index: number) => Partial<TrackedEvent>[],
  facts: Partial<TrackedEvent> = {},
): TrackedEvent[] {
  return Array.from({ length: count }, (_, index) => {
    const id = `${appVersion} ${facts.platform} ${index}`
    const shared = { appVersion, deviceId: id, sessionId: id, ...HOME, ...facts }
    return [{}, ...visit(index)].map((event) => anEvent({ ...shared, ...event }))
  }).flat()
}

export async function sendAll(collector: Collector, appId: string, events: TrackedEvent[]): Promise<void> {
  const ofApp = events.map((event) => ({ ...event, appId }))
  await Promise.all([...chunks(ofApp, 1_000)].slice(0, 20).map((some) => collector.send(some)))
  if (events.length > 20_000) await sendAll(collector, appId, events.slice(20_000))
}

export async function push(
  { url, token }: Pick<Collector, 'url' | 'token'>,
  query: Record<string, string>,
  body: string | Buffer | object,
): Promise<{ status: number; isChanged?: boolean; error?: string }> {
  const response = await fetch(`${url}/api/v1/push?${new URLSearchParams(query)}`, {
    method: 'POST',
    headers: { authorization: `Bearer ${token}` },
    body: typeof body === 'string' || Buffer.isBuffer(body) ? body : JSON.stringify(body),
  })
  return { status: response.status, ...JSON.parse(await response.text()) }
}

/** A plan of the home page alone. */
export function planOf(elements: Record<string, number>, more: object = {}): object {
  const listed = Object.entries(elements).map(([key, sn]) => ({ key, sn: `${sn}`, hasExposure: false }))
  const home = { path: HOME.path, sn: `${HOME.pageSn}`, title: HOME.title, elements: listed, shares: [], isOpen: false }
  return { version: 1, pages: [home], isOpen: false, events: [], areEventsOpen: true, ...more }
}

/** Minifies a source. `at` gives the `line:column` of a text in the result, as a stack has it. */
export function build(sourcefile: string, source: string, banner?: string) {
  const loader = sourcefile.endsWith('.tsx') ? 'tsx' : 'js'
  const { code, map } = transformSync(source, { loader, sourcefile, banner, minify: true, sourcemap: true })
  function at(text: string): string {
    if (!code.includes(text)) throw new Error(`${code} has no ${text}`)
    const lines = code.slice(0, code.indexOf(text)).split('\n')
    return `${lines.length}:${lines.at(-1)!.length + 1}`
  }
  return { code, map, at }
}

export const anError = (message: string, stack?: string): Partial<TrackedEvent> => ({
  type: 'error',
  props: { kind: 'script', name: 'TypeError', message, stack },
})
