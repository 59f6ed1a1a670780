import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { encodeBatch } from '../../src/protocol/encode'
import { EVENT_TYPES, type TrackedEvent } from '../../src/protocol/event'
import type { Collector } from '../../test/support/collector'
import { cli, succeed } from './support/cli'
import { anEvent, DAY_MS, shanghaiDay } from './support/events'
import { hit, post } from './support/http'
import { createBareServer } from './support/routes'
import { onEachStore, type Site } from './support/stores'

jest.setTimeout(240_000)

let routes: { method: string; url: string }[]
beforeAll(async () => void ({ routes } = await createBareServer()))

const OPEN_ROUTES = ['/health', '/v1/batch', '/event.png']
const RAW_ROUTES = ['/api/v1/events', '/api/v1/reports/live']
const guardedRoutes = () => routes.filter(({ url }) => !OPEN_ROUTES.includes(url))
const readRoutes = () => guardedRoutes().filter(({ method, url }) => method === 'GET' && url.startsWith('/api/'))

/** Long enough ago for no report to depend on the moment at which it is asked. */
const THEN = Date.parse(`${shanghaiDay(Date.now() - 5 * DAY_MS)}T12:00:00+08:00`)
const CLOSED = THEN - 100 * DAY_MS

/** Each is given to every route that takes it. A parameter that a new route cannot do without belongs here. */
const ALWAYS: Record<string, string[]> = {
  from: [shanghaiDay(CLOSED)],
  to: [shanghaiDay(THEN)],
  date: [shanghaiDay(THEN)],
  step: ['pageSn:1', 'event:purchase'],
  of: ['event:purchase'],
  by: ['props.sku'],
  field: ['props.sku'],
}
/** These are tried one at a time. */
const FILTERS: Record<string, string> = {
  appId: 'shop',
  env: 'release',
  pageSn: '1',
  eleSn: '11',
  event: 'purchase',
  scene: '1001',
  error: 'TypeError: shop',
  where: 'props.sku:set',
  userId: 'personal-user',
  deviceId: 'personal-device',
  sessionId: 'personal-session',
}

/** Every kind of row. The apps share their ids and numbers, so a subquery that crossed apps would change an answer. */
async function fill(collector: Collector, appId: string, visits: number): Promise<void> {
  const visit = (index: number): TrackedEvent[] =>
    [...EVENT_TYPES, 'page_view' as const].map((type, step) =>
      anEvent({
        time: (index ? THEN : CLOSED) - index * 60_000 + step,
        type,
        appId,
        env: 'release',
        appVersion: `1.${index % 2}`,
        deviceId: index % 2 ? 'personal-device' : `personal-device-${index}`,
        sessionId: index % 2 ? 'personal-session' : `personal-session-${index}`,
        userId: step ? 'personal-user' : undefined,
        name: type === 'custom' ? 'purchase' : type === 'timing' ? 'launch' : undefined,
        path: `pages/${appId}`,
        pageSn: 1,
        eleSn: 11,
        durationMs: 100 * visits,
        props: { sku: appId, scene: 1001, name: 'TypeError', message: appId, breadcrumbs: [{ path: 'personal' }] },
      }),
    )
  const events = Array.from({ length: visits }, (_, index) => visit(index)).flat()
  const batch = JSON.parse(encodeBatch([anEvent({ ...events[1], id: 'bad', durationMs: -1 }), ...events]))
  await post(collector, JSON.stringify({ ...batch, dropped: { since: 1, counts: { full: visits } } }))
  await hit(collector, `appId=${appId}&env=h5&event=${appId}`)
}

onEachStore((stores) => {
  let site: Site
  let collector: Collector
  const tokens: Record<string, string> = {}
  /** What the main token was told while the store held the shop alone. */
  const ofShopAlone = new Map<string, string>()

  const run = (...args: string[]): Promise<string> => succeed([...args, ...site.args])
  async function ask(token: string, path: string, method = 'GET'): Promise<{ status: number; text: string }> {
    const response = await fetch(collector.url + path, { method, headers: { authorization: `Bearer ${token}` } })
    return { status: response.status, text: await response.text() }
  }

  /** A route lists its parameters when it is given another. */
  async function questionsFor(url: string): Promise<string[]> {
    const taken = (await ask(collector.token, `${url}?unknown`)).text.split('It takes ')[1].split(/\W+/)
    const pairs = taken.flatMap((name) => (ALWAYS[name] ?? []).map((value) => [name, value]))
    const filters = taken.filter((name) => name in FILTERS).map((name) => [[name, FILTERS[name]]])
    const today = taken.includes('to') || taken.includes('date') ? [] : undefined
    const questions = [[], ...filters].map((filter) => [...pairs, ...filter])
    // Hits and what was kept aside are of today.
    if (today && /counters|channels|live/.test(url)) questions.push(today)
    return questions.map((query) => `${url}?${new URLSearchParams(query)}`)
  }

  beforeAll(async () => {
    site = await stores.newSite()
    collector = await site.start({ args: ['--retention-days', '0'] })
    await fill(collector, 'shop', 4)
    for (const { url } of readRoutes()) {
      for (const path of await questionsFor(url)) {
        const { status, text } = await ask(collector.token, path)
        if (status !== 200) throw new Error(`${path} answered ${text}. Does it need a parameter in ALWAYS?`)
        ofShopAlone.set(path, text)
      }
    }
    await fill(collector, 'secret', 7)
    await hit(collector, 'env=secret')
    const limits = { shop: ['--app-id', 'shop,blog'], reports: ['--reports-only'], push: ['--push-only'], full: [] }
    for (const [name, flags] of Object.entries(limits)) {
      tokens[name] = (await run('token', 'create', name, ...flags)).trim()
    }
  })

  test('every route but the three for apps refuses a request with no token, or a wrong one', async () => {
    expect(readRoutes().length).toBeGreaterThanOrEqual(12)
    for (const { method, url } of guardedRoutes()) {
      for (const token of ['', 'wrong', `${tokens.full}x`]) {
        expect([url, (await ask(token, url, method)).status]).toEqual([url, 401])
      }
    }
  })

  test('a token for some apps gets, from every route and filter, the answer of a store that has no other app', async () => {
    for (const [path, text] of ofShopAlone) {
      expect({ path, ...(await ask(tokens.shop, path)) }).toEqual({ path, status: 200, text })
      if (!path.includes('appId=shop')) continue
      const refused = await ask(tokens.shop, path.replace('appId=shop', 'appId=secret'))
      expect(refused).toEqual({ status: 403, text: expect.stringContaining('limited to the apps shop, blog') })
    }
    expect((await ask(tokens.shop, '/metrics')).status).toBe(403)
  })

  test('a token for reports gets no id from any route, and can filter by none', async () => {
    for (const path of ofShopAlone.keys()) {
      const isRaw = RAW_ROUTES.includes(path.split('?')[0]) || path.includes('=personal')
      const { status, text } = await ask(tokens.reports, path)
      expect({ path, status, text }).toEqual({
        path,
        status: isRaw ? 403 : 200,
        text: expect.not.stringMatching(/personal|launch-\d/),
      })
    }
    const { errors } = JSON.parse((await ask(tokens.reports, '/api/v1/reports/errors?appId=shop')).text)
    expect(errors).toMatchObject([{ count: 3, latest: { path: 'pages/shop', props: { message: 'shop' } } }])
  })

  test('a token for pushing reads nothing', async () => {
    for (const { url } of guardedRoutes().filter(({ method }) => method === 'GET')) {
      expect([url, await ask(tokens.push, url)]).toEqual([url, { status: 403, text: expect.stringContaining('push') }])
    }
  })

  test('a named token with no limit is told what the main one is', async () => {
    for (const { url } of readRoutes()) {
      const [path] = await questionsFor(url)
      expect(await ask(tokens.full, path)).toEqual(await ask(collector.token, path))
    }
    expect((await ask(tokens.full, '/api/v1/events')).text).toMatch(/secret.*personal-user/)
    expect((await ask(tokens.full, '/metrics')).status).toBe(200)
  })

  test("a token for some apps does not see another's totals of a closed day", async () => {
    await run('prune', '--retention-days', '50')
    const path = `/api/v1/counters?date=${shanghaiDay(CLOSED)}`
    const totals = async (token: string) => JSON.parse((await ask(token, path)).text).counters.release
    expect([await totals(tokens.shop), await totals(tokens.full)]).toEqual(
      [1, 2].map((n) => n * (EVENT_TYPES.length + 1)),
    )
  })

  test('a named token cannot be made the main one, even once it is revoked', async () => {
    const { args } = await stores.newSite()
    await succeed(['import', '-', ...args], { input: '' })
    const token = (await succeed(['token', 'create', 'ci', '--push-only', ...args])).trim()
    const refusal = { code: 1, stderr: expect.stringContaining('The main token is the named token ci') }
    const serve = () => cli(['serve', '--port', '0', ...args], { env: { TAPMARK_TOKEN: token } })
    expect(await serve()).toMatchObject(refusal)
    await succeed(['token', 'revoke', 'ci', ...args])
    expect(await serve()).toMatchObject(refusal)
  })

  test('tokens are listed by name, kept only as hashes, and revoked at once and past a restore', async () => {
    expect(await run('token', 'list')).toMatch(
      /full +everything .*\(all\)\npush +push only .*\nreports +reports only .*\nshop +everything .* shop,blog\n$/,
    )
    const backup = join(site.dataDir, 'backup')
    await run('backup', backup)
    const kept = site.clickhouse
      ? await site.clickhouse.run(`SELECT * FROM ${site.clickhouse.database}.tokens`)
      : readFileSync(join(site.dataDir, 'tapmark.duckdb.wal'), 'latin1') +
        readFileSync(join(site.dataDir, 'tapmark.duckdb'), 'latin1')
    expect([kept.includes('["shop","blog"]'), kept.includes(tokens.shop)]).toEqual([true, false])
    expect((await cli(['token', 'create', 'shop', ...site.args])).stderr).toContain('There is a token named shop')

    await run('token', 'revoke', 'shop')
    expect((await ask(tokens.shop, '/api/v1/events')).status).toBe(401)
    await run('restore', backup)
    expect((await ask(tokens.shop, '/api/v1/events')).status).toBe(401)
    expect((await cli(['token', 'revoke', 'shop', ...site.args])).stderr).toContain('There is no token named shop')
    expect((await ask(tokens.reports, '/api/v1/counters')).status).toBe(200)
  })
})
