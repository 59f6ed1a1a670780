// Inputs that once gave a wrong figure, or easily could. Each test has an app of its own.
import type { Device, TrackedEvent } from '../../src/protocol/event'
import type { Collector } from '../../test/support/collector'
import { CART, HOME, inShanghai, ITEM, RANGE, session } from './dashboard/known-events'
import { anEvent, DAY_MS, shanghaiDay } from './support/events'
import { post } from './support/http'
import { onEachStore } from './support/stores'

const HOUR_MS = 3_600_000
const NOON = inShanghai('2025-03-10T12:00')
const pick = (rows: any[], ...names: string[]) => rows.map((row) => names.map((name) => row[name]))
const on = (day: string) => ({ from: day, to: day })

onEachStore((stores) => {
  let collector: Collector
  beforeAll(async () => void (collector = await stores.start()))

  /** Sends the events as the app's, and returns the way to ask about it. */
  async function app(appId: string, events: TrackedEvent[]) {
    for (let start = 0; start < events.length; start += 1_000) {
      await collector.send(events.slice(start, start + 1_000).map((event) => ({ ...event, appId })))
    }
    function report(name: string, query: Record<string, string | string[]> = {}) {
      const pairs = Object.entries({ ...RANGE, appId, ...query }).flatMap(([key, value]) =>
        [value].flat().map((each) => [key, each]),
      )
      return collector.api(`/reports/${name}?${new URLSearchParams(pairs)}`)
    }
    return { report, totals: async (query = {}) => (await report('overview', query)).current.totals }
  }
  const buys = (...propsOfEach: TrackedEvent['props'][]) =>
    propsOfEach.map((props) => anEvent({ type: 'custom', name: 'buy', time: NOON, props }))

  test("a crawler's session is in no report, also past midnight, and stays in the stream", async () => {
    const visit = (id: string, facts: Partial<TrackedEvent>, scene?: unknown) =>
      session('2025-03-09T23:59:59', { deviceId: id, sessionId: id, ...facts }, [
        [0, 'app_launch', { props: { scene } }],
        [2, 'page_view', HOME],
        [3, 'custom', { name: 'seen' }],
      ])
    const web = (id: string, device: Device) => visit(id, { platform: 'web', device })
    const { report, totals } = await app('crawled', [
      ...visit('wechat', {}, 1129),
      ...visit('wechat-as-text', {}, '1129'),
      // As the released runtime reads the user agents of Googlebot's phone and desktop, and of Baiduspider.
      ...web('phone', { model: 'Nexus 5X', os: 'Android', osVersion: '6.0.1', hostVersion: 'Chrome 141' }),
      ...web('desktop', { hostVersion: 'Chrome 141', screenWidth: 1024 }),
      ...web('baidu', { brand: 'Apple', model: 'iPhone', os: 'iOS', osVersion: '9.1', hostVersion: 'Safari 9.0' }),
      ...visit('person-1', {}, 11290),
      ...visit('person-2', { platform: 'alipay' }, 1129),
      ...web('person-3', { model: 'Nexus 5X', os: 'Android', osVersion: '8.1.0', hostVersion: 'Chrome 99' }),
      ...web('person-4', { screenWidth: 390 }),
    ])
    expect(await totals()).toMatchObject({ pv: 4, uv: 4, people: 4 })
    expect((await report('overview', { from: '2025-03-12', to: '2025-03-13' })).previous.totals.uv).toBe(4)
    expect((await report('pages')).pages[0].uv).toBe(4)
    expect((await report('breakdown', { of: 'event:seen' })).totals.count).toBe(4)
    expect((await report('funnel', { step: 'event:seen' })).steps[0].people).toBe(4)
    expect((await report('retention', { cohort: 'active' })).cohorts[0].people).toBe(4)
    expect((await report('live')).events).toHaveLength(18)
  })

  test('crawlers are left out when there are too many to list', async () => {
    const events = Array.from({ length: 4_010 }, (_, index) =>
      anEvent({ time: NOON, type: 'app_show', sessionId: `s${index}`, props: { scene: index ? 1129 : 1001 } }),
    )
    const { report } = await app('swarmed', events)
    expect(pick((await report('channels')).scenes, 'scene', 'sessions')).toEqual([['1001', 1]])
  })

  test('a batch whose user agent names a crawler is set aside, and one from a phone or a server is taken', async () => {
    const agents = [
      'Mozilla/5.0 (compatible; Googlebot/2.1; +http://www.google.com/bot.html)',
      'Mozilla/5.0 (compatible; Baiduspider-render/2.0; +http://www.baidu.com/search/spider.html)',
      'Mozilla/5.0 (iPhone) MicroMessenger/8.0 mpcrawler',
      'Mozilla/5.0 (Linux; Android 10; CUBOT X30) Chrome/90.0',
      'Mozilla/5.0 (Linux; Android 9; CUBOT; wv) Chrome/90.0',
      'axios/1.7.2',
    ]
    for (const agent of agents) {
      const answer = await post(collector, [anEvent({ appId: 'agents', deviceId: agent })], { 'user-agent': agent })
      expect(answer.status).toBe(200)
    }
    const { events, rejected } = await collector.api('/reports/live', { appId: 'agents' })
    expect(events.map(({ event }: any) => event.deviceId).reverse()).toEqual(agents.slice(3))
    expect(pick(rejected, 'reason').flat()).toEqual(
      ['Baiduspider', 'Googlebot', 'mpcrawler'].map((name) => `it came from the crawler ${name}`),
    )
  })

  test('a stay of over six hours is left out, and one of six is kept', async () => {
    const stays = [28_000, 28_000, 365 * DAY_MS, 6 * HOUR_MS + 1, 6 * HOUR_MS]
    const { report, totals } = await app(
      'long-stays',
      stays.flatMap((durationMs, index) =>
        session('2025-03-10T01:00', { sessionId: `s${index}`, ...(index < 4 ? HOME : ITEM) }, [
          [0, 'page_view'],
          [Math.min(durationMs, DAY_MS) / 1_000, 'page_leave', { durationMs }],
        ]),
      ),
    )
    expect(pick((await report('pages')).pages, 'pv', 'meanStayMs')).toEqual([
      [4, 28_000],
      [1, 6 * HOUR_MS],
    ])
    expect((await totals()).stayPerSessionMs).toBe((56_000 + 6 * HOUR_MS) / 5)
  })

  test("a stay belongs to its view's day and hour", async () => {
    const { report, totals } = await app('midnight', [
      ...session('2025-03-10T23:59', { sessionId: 'late', ...HOME }, [
        [0, 'page_view'],
        [120, 'page_leave', { durationMs: 120_000 }],
      ]),
      ...session('2025-03-11T09:00', { sessionId: 'next', ...HOME }, [
        [0, 'page_view'],
        [4, 'page_leave', { durationMs: 4_000 }],
      ]),
    ])
    expect(pick((await report('overview')).current.series, 'stayPerSessionMs').flat()).toEqual([120_000, 4_000])
    expect((await report('overview', on(RANGE.from))).current.series[23].stayPerSessionMs).toBe(120_000)
    for (const [day, stayMs] of [
      [RANGE.from, 120_000],
      [RANGE.to, 4_000],
    ] as const) {
      expect((await totals(on(day))).stayPerSessionMs).toBe(stayMs)
      expect((await report('pages', on(day))).pages[0].meanStayMs).toBe(stayMs)
    }
  })

  test("a funnel begins in the range, and may end past the range's last midnight", async () => {
    const walk = (deviceId: string, start: string) =>
      session(start, { deviceId, sessionId: deviceId }, [
        [0, 'page_view', HOME],
        [180, 'custom', { name: 'pay' }],
      ])
    const { report } = await app('late-funnel', [...walk('a', '2025-03-11T23:58'), ...walk('b', '2025-03-12T00:01')])
    const { steps } = await report('funnel', { step: ['pageSn:100', 'event:pay'], windowMinutes: '5' })
    expect(pick(steps, 'visitors', 'people')).toEqual([
      [1, 1],
      [1, 1],
    ])
  })

  test("after Ann logs out, Bob's browsing is his and a stranger's is nobody's", async () => {
    const users = [undefined, 'ann', undefined, undefined, 'bob', undefined]
    const { report, totals } = await app(
      'one-phone',
      users.map((userId, index) => anEvent({ time: NOON, userId, path: `p${index}` })),
    )
    const pagesOf = async (userId: string) => pick((await report('pages', { userId })).pages, 'path').flat()
    expect([await pagesOf('ann'), await pagesOf('bob')]).toEqual([
      ['p0', 'p1'],
      ['p2', 'p3', 'p4'],
    ])
    expect(await totals()).toMatchObject({ uv: 1, people: 3 })
  })

  test('two apps with the same numbers keep their own rows', async () => {
    const facts = { time: inShanghai('2025-01-05T12:00'), pageSn: 1, eleSn: 2, name: 'fcp', durationMs: 1 }
    for (const appId of ['left', 'right']) {
      await app(
        appId,
        (['page_view', 'tap', 'timing'] as const).map((type) => anEvent({ ...facts, type, title: appId })),
      )
    }
    for (const [name, table] of [['pages'], ['elements'], ['timings', 'byPage'], ['choices', 'pages']]) {
      const rows = (await collector.api(`/reports/${name}`, on('2025-01-05')))[table ?? name]
      expect(pick(rows, 'appId', 'title')).toEqual([
        ['left', 'left'],
        ['right', 'right'],
      ])
    }
  })

  test('released builds are told apart on every host, and the API still counts all by default', async () => {
    const envs = ['release', 'production', 'gray', undefined, 'develop', 'development', 'trial', 'preview', 'a,b']
    const { totals } = await app(
      'builds',
      envs.map((env) => anEvent({ time: NOON, env })),
    )
    await app('only-trial', [anEvent({ env: 'trial' })])
    const asked = [{}, { builds: 'released' }, { builds: 'unreleased' }, { env: 'release,production' }, { env: 'a,b' }]
    expect(pick(await Promise.all(asked.map(totals)), 'pv').flat()).toEqual([9, 4, 5, 2, 1])
    const { released } = await collector.api('/reports/apps')
    expect([released.includes('builds'), released.includes('only-trial')]).toEqual([true, false])
  })

  test('a launch from another app is a channel, and can be filtered by', async () => {
    const { report, totals } = await app(
      'referred',
      ['wx1', 'wx1', 'wx2', undefined].flatMap((referrer_app_id, index) =>
        session('2025-03-10T12:00', { sessionId: `s${index}` }, [
          [0, index ? 'app_show' : 'app_launch', { props: { scene: 1037, referrer_app_id } }],
          [1, 'page_view', HOME],
        ]),
      ),
    )
    expect(pick((await report('channels')).referrerApps, 'name', 'sessions')).toEqual([
      ['wx1', 2],
      ['wx2', 1],
    ])
    expect((await totals({ referrerAppId: 'wx2' })).sessions).toBe(1)
  })

  test('a key is taken as it is written, whatever it holds', async () => {
    const keys = ['商品', 'a.b', `it's "x"`, 'a/b~1', '*', '$', '0', 'a:b', 'back\\slash', '%', 'a b', '{p1:String}']
    const props = Object.fromEntries(keys.map((key) => [key, `<${key}>`]))
    const { report } = await app('keys', buys({ ...props, a: { b: 'nested' } }, {}))
    for (const key of keys) {
      const where = `props.${key}:eq:<${key}>`
      expect(
        pick((await report('breakdown', { of: 'event:buy', by: `props.${key}`, where })).rows, 'key', 'count'),
      ).toEqual([[`<${key}>`, 1]])
    }
    const offered = pick((await report('fields', { of: 'event:buy' })).fields, 'field').flat()
    expect(offered).toEqual(
      expect.arrayContaining([...keys.map((key) => `props.${key}`), 'device.brand', 'appVersion']),
    )
  })

  test('values of mixed types are text, and numbers where they look like numbers', async () => {
    const values = [
      5,
      '5',
      '05',
      0.1,
      '0.2',
      -1,
      1e21,
      1e20,
      true,
      null,
      '',
      'null',
      'NaN',
      '0x10',
      '1_0',
      ' 3',
      [1],
      { a: 1 },
    ]
    const { report } = await app('mixed', buys(...values.map((v) => ({ v })), {}))
    const { rows } = await report('breakdown', { of: 'event:buy', by: 'props.v', value: 'props.v' })
    const sums = new Map(rows.map(({ key, count, sum }: any) => [Number(key) > 1e19 ? Number(key) : key, [count, sum]]))
    const notNumbers = ['true', '', 'null', 'NaN', '0x10', '1_0', ' 3', '[1]', '{"a":1}']
    expect(sums).toEqual(
      new Map<unknown, unknown>([
        ['5', [2, 10]],
        [null, [2, null]],
        ...['05', '0.1', '0.2', '-1', 1e21, 1e20].map((key) => [key, [1, Number(key)]] as const),
        ...notNumbers.map((key) => [key, [1, null]] as const),
      ]),
    )
    const fractions = await report('breakdown', { of: 'event:buy', value: 'props.v', where: 'props.v:contains:0.' })
    expect(fractions.totals).toMatchObject({ count: 2, sum: 0.3, mean: 0.15 })
  })

  test('each operator keeps what the manual says, on every kind of field', async () => {
    const { report } = await app('operators', [
      ...buys({ v: 19.9 }, { v: '20' }, { v: 'a%b:eq:c' }, { v: null }),
      anEvent({ type: 'custom', name: 'buy', time: NOON, query: { id: '7' }, appVersion: '2.0', path: 'a/b' }),
    ])
    const expected = {
      'props.v:eq:20': 1,
      'props.v:eq:a%b:eq:c': 1,
      'props.v:ne:20': 4,
      'props.v:contains:%': 1,
      'props.v:gt:19.9': 1,
      'props.v:lt:20': 1,
      'props.v:set': 3,
      'props.v:unset:': 2,
      'query.id:eq:7': 1,
      'device.screenWidth:gt:392': 5,
      'appVersion:unset': 4,
      'platform:ne:wechat': 0,
      'path:contains:/': 1,
    }
    for (const [where, count] of Object.entries(expected)) {
      expect([where, (await report('breakdown', { of: 'event:buy', where })).totals.count]).toEqual([where, count])
    }
    const both = await report('elements', { where: ['props.v:gt:0', 'props.v:lt:20'] })
    expect(both.events).toEqual([{ name: 'buy', count: 1, visitors: 1 }])
    expect((await report('fields')).fields).toContainEqual({ field: 'props.v', isNumeric: true })
    expect(await report('values', { field: 'props.v' })).toEqual({ values: ['19.9', '20', 'a%b:eq:c'], isCut: false })
  })

  test('a list that is cut says so, and its totals are whole', async () => {
    const { report } = await app('wide', buys({ id: 999 }, ...Array.from({ length: 100_000 }, (_, id) => ({ id }))))
    const { rows, totals, isCut } = await report('breakdown', { of: 'event:buy', by: 'props.id' })
    expect([rows.length, rows[0].key, totals.count, isCut]).toEqual([1_000, '999', 100_001, true])
    expect((await report('values', { field: 'props.id' })).isCut).toBe(true)
    const funnel = await report('funnel', { step: 'event:buy', by: 'props.id' })
    expect([funnel.groups.length, funnel.isCut]).toEqual([100, true])
  })

  test('a return from the background is no step of a path, and the next product is one', async () => {
    const item = (id: string) => ({ ...ITEM, query: { id } })
    const { report } = await app(
      'background',
      session('2025-03-10T12:00', {}, [
        [0, 'page_view', item('1')],
        [1, 'app_hide'],
        [2, 'app_show'],
        [2, 'page_view', item('1')],
        [3, 'page_view', item('2')],
        [4, 'page_view', CART],
      ]),
    )
    const { steps } = await report('paths', { page: 'path:pages/item' })
    expect(steps.map(([{ page, ended }]: any) => [page.path, ended])).toEqual([
      ['pages/item', 0],
      ['pages/item', 0],
      ['pages/cart', 1],
    ])
  })

  test("a path's rarer pages are gathered in one node, and no session is lost", async () => {
    const { report } = await app(
      'fan',
      Array.from({ length: 10 }, (_, index) =>
        ['home', `item/${index}`, 'cart'].map((path) => anEvent({ time: NOON, sessionId: `s${index}`, path })),
      ).flat(),
    )
    const { steps, links } = await report('paths')
    expect(steps.map((nodes: any[]) => nodes.map((node) => node.sessions))).toEqual([
      [10],
      [1, 1, 1, 1, 1, 1, 1, 3],
      [10],
    ])
    expect([steps[1][7].page, links.at(-1)]).toEqual([null, { step: 1, from: 7, to: 0, sessions: 3 }])
  })

  test('a period that is still running is marked, and left out of the curve', async () => {
    const now = Date.now()
    const seen = (deviceId: string, ...daysAgo: number[]) =>
      daysAgo.map((ago) => anEvent({ deviceId, time: now - ago * DAY_MS }))
    const { report } = await app('running', [...seen('a', 2, 1), ...seen('b', 2, 0), ...seen('c', 1), ...seen('d', 0)])
    const { cohorts, curve } = await report('retention', { from: shanghaiDay(now - 2 * DAY_MS), to: shanghaiDay(now) })
    expect(cohorts).toMatchObject([
      {
        people: 2,
        isUnfinished: false,
        returns: [
          { rate: 0.5, isUnfinished: false },
          { rate: 0.5, isUnfinished: true },
        ],
      },
      { people: 1, isUnfinished: false, returns: [{ rate: 0, isUnfinished: true }] },
      { people: 1, isUnfinished: true, returns: [] },
    ])
    expect(curve).toEqual([0.5, null])
  })

  test('devices are counted by model, system and network', async () => {
    const { report } = await app('devices', [
      anEvent({ time: NOON, deviceId: 'a', device: { model: 'X', os: 'iOS', network: 'wifi' } }),
      anEvent({ time: NOON, deviceId: 'a', device: { model: 'X', os: 'iOS', network: '4g' } }),
      anEvent({ time: NOON, deviceId: 'b', device: { os: 'iOS', network: 'wifi' } }),
    ])
    const { models, systems, networks } = await report('devices')
    expect([models, systems, networks].map((rows) => pick(rows, 'key', 'visitors'))).toEqual([
      [
        ['X', 1],
        [null, 1],
      ],
      [['iOS', 2]],
      [
        ['wifi', 2],
        ['4g', 1],
      ],
    ])
  })
})
