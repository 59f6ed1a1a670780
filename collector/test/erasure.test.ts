import { appendFileSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { encodeBatch } from '../../src/protocol/encode'
import type { TrackedEvent } from '../../src/protocol/event'
import type { Collector } from '../../test/support/collector'
import { chunks } from '../src/chunks'
import { cli, exported, succeed } from './support/cli'
import { anEvent, DAY_MS } from './support/events'
import { post } from './support/http'
import { onEachStore, type Site } from './support/stores'
import { until } from './support/until'

jest.setTimeout(240_000)

const MINUTE_MS = 60_000

/** A session on a device of its own, a second an event. '' is someone who has not signed in. */
function session(deviceId: string, users: string[], start = Date.now() - 10 * MINUTE_MS): TrackedEvent[] {
  return users.map((user, index) => anEvent({ deviceId, userId: user || undefined, time: start + index * 1000 }))
}

function loggedBatch(events: TrackedEvent[]): string {
  const { time } = events.at(-1)!
  const body = encodeBatch(events, time)
  return `${JSON.stringify({ tapmark: 1, time: time / 1000, method: 'POST', uri: '/v1/batch', status: 204, body })}\n`
}

onEachStore((stores) => {
  let site: Site
  let collector: Collector
  let log: string
  const run = (...args: string[]): Promise<string> => succeed([...args, ...site.args])
  const storedOf = async (deviceId: string): Promise<TrackedEvent[]> => (await collector.events({ deviceId })).reverse()
  const start = async (): Promise<void> => {
    const watching = ['--watch-log', log, '--reopen-command', `touch ${log}`, '--watch-schedule', '* * * * * *']
    collector = await site.start({ args: watching })
  }

  beforeAll(async () => {
    site = await stores.newSite()
    log = join(site.dataDir, 'access.log')
    appendFileSync(log, '')
    await start()
  })

  test('no retry, import or watched log brings a user back, and what they do afterwards is collected', async () => {
    const events = session('phone', ['', '', 'ann@example.com', 'ann@example.com'])
    const bad = anEvent({ deviceId: 'phone', userId: 'ann@example.com', durationMs: -1 })
    const neverSeen = session('tablet', ['', 'ann@example.com', ''])
    const firstBody = encodeBatch([...events, bad], Date.now() - 5 * MINUTE_MS)
    await collector.send([...events, bad])
    expect(await run('erase', '--user', 'ann@example.com')).toBe('Erased 4 events\n')

    await collector.send([...events, bad])
    for (const event of events) await collector.send([event])
    // Sent again as it was, a batch seems to come from a slow clock, and is corrected to after the erasure.
    await post(collector, firstBody)
    await collector.send(events, Date.now() - 10 * MINUTE_MS + 5000)
    const input = loggedBatch(events) + loggedBatch(neverSeen)
    expect(await succeed(['import', '-', ...site.args], { input })).toContain('1 event, 6 left out as erased')
    appendFileSync(log, input)
    await until(() => expect(collector.output()).toContain('6 left out as erased'))
    expect([await storedOf('phone'), await storedOf('tablet')]).toEqual([[], neverSeen.slice(2)])
    expect(await exported(site.args, 'rejected')).toEqual([])

    const lastWeek = anEvent({ deviceId: 'phone', sessionId: 'never-seen', time: Date.now() - 7 * DAY_MS })
    const later = ['', 'ann@example.com'].map((user) => anEvent({ deviceId: 'phone', userId: user || undefined }))
    await collector.send([...events, ...later])
    await collector.send([lastWeek])
    expect(await storedOf('phone')).toEqual(later)
  })

  test("a user's events are those that the reports show as theirs, and the next person's stay", async () => {
    const events = session('shared', ['', 'cat', '', 'bob', '', 'cat', ''])
    events[0].sessionId = 'before-signing-in'
    await collector.send(events)
    const shown = (await collector.api('/reports/live', { userId: 'cat' })).events.map(({ event }: any) => event.id)
    const others = events.filter(({ id }) => !shown.includes(id))
    expect(others).toEqual([events[2], events[3], events[6]])
    await run('erase', '--user', 'cat')
    expect(await storedOf('shared')).toEqual(others)
    await collector.send(events)
    expect(await storedOf('shared')).toEqual(others)
  })

  test('a sign-in that first arrives after the erasure takes what led up to it, in whichever order they come', async () => {
    const [storedBefore, sentBefore, sentAfter] = ['early', 'middle', 'late'].map((deviceId) =>
      session(deviceId, ['', 'joe', '', 'kim', '']),
    )
    await collector.send(storedBefore.slice(0, 3))
    expect(await run('erase', '--user', 'kim')).toBe('Erased 0 events\n')
    const order = [...storedBefore.slice(3), ...sentBefore, ...[0, 1, 3, 2, 4].map((index) => sentAfter[index])]
    for (const event of [...order, ...storedBefore]) await collector.send([event])
    for (const events of [storedBefore, sentBefore, sentAfter]) {
      expect(await storedOf(events[0].deviceId)).toEqual([events[0], events[1], events[4]])
    }
  })

  test('an earlier user of the device, whose events come only after the erasure, keeps them, also through a restore', async () => {
    const bobs = session('handed-on', ['', '', 'ben'], Date.now() - 2 * DAY_MS)
    const others = session('handed-on', ['', 'cora']).map((event) => ({ ...event, sessionId: 'later' }))
    await run('erase', '--user', 'cora')
    for (const events of [others, bobs, others.slice(0, 1)]) await collector.send(events)
    expect(await storedOf('handed-on')).toEqual(bobs)
    const backup = join(site.dataDir, 'handed-on')
    for (const command of ['backup', 'restore']) await run(command, backup)
    expect(await storedOf('handed-on')).toEqual(bobs)
  })

  test("a restore keeps an earlier user's anonymous events, wherever in the backup their sign-ins are", async () => {
    const source = await stores.newSite()
    const original = await source.start()
    await succeed(['erase', '--user', 'dora', ...source.args])
    await original.send(session('kiosk', ['', 'dora']).map((event) => ({ ...event, sessionId: 'later' })))
    // More than a restore writes at once.
    const users = Array.from({ length: 3_000 }, (_, index) => (index % 500 === 499 ? 'ben' : ''))
    const bens = session('kiosk', users, Date.now() - 2 * DAY_MS)
    for (const some of chunks(bens, 500)) await original.send(some)
    const backup = join(source.dataDir, 'backup')
    await succeed(['backup', backup, ...source.args])

    const target = await stores.newSite()
    await succeed(['restore', backup, ...target.args])
    for (const { args } of [source, target]) expect((await exported(args, 'events')).length).toBe(bens.length)
  })

  test('a late sign-in is placed by the corrected clock, and takes the anonymous rejected events too', async () => {
    const at = (minutes: number, more = {}) =>
      anEvent({ deviceId: 'ahead', sessionId: `at ${minutes}`, time: Date.now() + minutes * MINUTE_MS, ...more })
    const sendAhead = (event: TrackedEvent) =>
      collector.send([{ ...event, time: event.time + DAY_MS }], Date.now() + DAY_MS)
    await sendAhead(at(-20))
    await collector.send([at(-19, { durationMs: -1 })])
    await run('erase', '--user', 'fay')
    const later = at(0)
    await collector.send([later])
    await sendAhead(at(-30, { userId: 'fay' }))
    await collector.send([at(-10, { userId: 'fay' })])
    expect([await storedOf('ahead'), await exported(site.args, 'rejected')]).toEqual([[later], []])
  })

  test("no rejected event of an erased user is kept, however it is sent again, nor their device's anonymous ones", async () => {
    const [browsing, signIn] = session('faulty', ['', 'yan'])
    const [anonymous, named, late] = [browsing, signIn, signIn].map(({ userId }) =>
      anEvent({ deviceId: 'faulty', userId, durationMs: -1 }),
    )
    await collector.send([anonymous])
    await collector.send([browsing, signIn, named])
    expect(await exported(site.args, 'rejected')).toHaveLength(2)
    await run('erase', '--user', 'yan')
    for (const event of [anonymous, named, late]) await collector.send([event])
    expect(await exported(site.args, 'rejected')).toEqual([])
  })

  test('a device stays erased in the one app, with its drop reports, even if its clock is ahead', async () => {
    const ahead = session('fast', ['', 'dan'], Date.now() + 25_000)
    const inBlog = anEvent({ deviceId: 'fast', appId: 'blog', time: Date.now() - MINUTE_MS })
    const body = JSON.stringify({ ...JSON.parse(encodeBatch(ahead)), dropped: { since: 1, counts: { full: 4 } } })
    await post(collector, body)
    const mistyped = await cli(['erase', '--device', 'fast', '--app-id', 'shop,blog', ...site.args])
    expect(mistyped.stderr).toContain('has no event of the app "shop,blog"')
    expect(await run('erase', '--device', 'fast', '--app-id', 'shop')).toBe('Erased 2 events\n')
    await post(collector, body)
    await collector.send([inBlog, anEvent({ ...inBlog, appId: 'shop', sessionId: 'never-seen' })])
    expect(await storedOf('fast')).toEqual([inBlog])
    expect((await collector.api('/reports/live')).dropped).toEqual([])
  })

  test('an erasure holds no id, and lasts through a kill and through backups restored in either order', async () => {
    const events = session('moved', ['', 'eve@example.com'])
    const [browsing, signIn] = session('laptop', ['', 'eve@example.com'])
    const [before, after] = ['before', 'after'].map((name) => join(site.dataDir, name))
    await collector.send([...events, browsing])
    await run('backup', before)
    await collector.send([signIn])
    await run('erase', '--user', 'eve@example.com')
    const later = anEvent({ deviceId: 'moved', userId: 'eve@example.com' })
    await collector.send([later])
    await run('backup', after)
    await collector.stop('SIGKILL')
    await start()
    expect(await run('restore', before)).toContain('left out 3 that had been erased')
    expect(await storedOf('moved')).toEqual([later])

    const target = await stores.newSite()
    for (const backup of [before, after]) await succeed(['restore', backup, ...target.args])
    const restored = await target.start()
    await restored.send(events)
    expect(await restored.events({ deviceId: 'moved' })).toEqual([later])
    expect(await restored.events({ deviceId: 'laptop' })).toEqual([])

    const remembered = site.clickhouse
      ? await site.clickhouse.run(`SELECT * FROM ${site.clickhouse.database}.erasures`)
      : await rowsInStore()
    expect([/user/.test(remembered), /example|fast|session-1/.test(remembered)]).toEqual([true, false])
  })

  async function rowsInStore(): Promise<string> {
    const { port, secret } = JSON.parse(readFileSync(join(site.dataDir, 'running.json'), 'utf8'))
    const body = JSON.stringify([{ parts: ['SELECT erasures::VARCHAR AS whole FROM erasures'] }, { whole: 'text' }])
    const headers = { authorization: `Bearer ${secret}` }
    return (await fetch(`http://127.0.0.1:${port}/query`, { method: 'POST', body, headers })).text()
  }
})
