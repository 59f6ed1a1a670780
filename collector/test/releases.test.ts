// Each test has an app of its own, whose every visitor does the same unless the test says otherwise.
import type { TrackedEvent } from '../../src/protocol/event'
import type { Collector } from '../../test/support/collector'
import { DAY_MS } from './support/events'
import { anError, build, planOf, push, sendAll, visits } from './support/releases'
import { onEachStore } from './support/stores'

jest.setTimeout(240_000)

type Deed = Partial<TrackedEvent>
const tap = (element: string, eleSn?: number, props = {}): Deed => ({ type: 'tap', element, eleSn, props })
const custom = (name: string, props = {}): Deed => ({ type: 'custom', name, props })
const timing = (name: string, durationMs: number): Deed => ({ type: 'timing', name, durationMs })
const statuses = (rows: any[]) => Object.fromEntries(rows.map((row) => [row.name || row.type, row.status]))

onEachStore((stores) => {
  let collector: Collector
  beforeAll(async () => void (collector = await stores.start()))

  async function app(appId: string, ...versions: TrackedEvent[][]) {
    await sendAll(collector, appId, versions.flat())
    return (query = {}) => collector.api('/reports/releases', { appId, ...query })
  }

  test('with no plan, it flags what went silent or doubled, by its rate for a view of its page', async () => {
    const usual = (index: number) => [tap('share', 3), ...(index ? [] : [tap('rare', 4)])]
    const compare = await app(
      'rates',
      visits('1.9.0', 100, (index) => [tap('buy', 1), custom('pay'), ...usual(index)], {
        time: Date.now() - 40 * DAY_MS,
      }),
      visits('1.10.0', 200, (index) => [custom('pay'), custom('pay'), tap('fresh', 5), ...usual(index + 1)]),
    )
    const report = await compare()
    expect(report).toMatchObject({ appVersion: '1.10.0', against: '1.9.0', verdict: 'flagged', plan: null })
    expect(report.sessions).toEqual({ before: 100, now: 200 })
    expect(statuses(report.rates)).toEqual({
      buy: 'silent',
      pay: 'doubled',
      fresh: 'new',
      share: 'steady',
      page_view: 'steady',
      rare: 'too-early',
    })
    expect(report.rates[0]).toMatchObject({
      per: 'view',
      before: { count: 100, rate: 1 },
      now: { rate: 0 },
      expected: 200,
    })
    expect(report.flags.map(({ text }: any) => text)).toEqual([
      'The tap of "buy #1" on "Home #100" went silent: 0 seen, 200 expected',
      'The event "pay" on "Home #100" doubled: 400 seen, 200 expected',
    ])
    const backwards = await compare({ appVersion: '1.9.0', against: '1.10.0' })
    expect(statuses(backwards.rates)).toMatchObject({ fresh: 'silent', buy: 'new', pay: 'steady' })
  })

  test('little traffic is too early to tell, and enough equal traffic is clear', async () => {
    const compare = await app(
      'traffic',
      visits('1', 100, () => [tap('buy', 1)]),
      visits('2', 100, () => [tap('buy', 1)]),
      visits('3', 4, () => []),
    )
    expect(await compare()).toMatchObject({ appVersion: '3', verdict: 'too-early', flags: [] })
    expect(await compare({ appVersion: '2' })).toMatchObject({ against: '1', verdict: 'clear', flags: [] })
    expect(await compare({ appVersion: '1' })).toMatchObject({ against: '', verdict: 'too-early', errors: [] })
    expect(await compare({ appVersion: '4' })).toMatchObject({ against: '2', verdict: 'too-early' })
    await expect(compare({ against: '3' })).rejects.toThrow('400')
    expect(await compare({ appId: 'unknown' })).toMatchObject({ appVersion: '', versions: [], verdict: 'too-early' })
  })

  test("one device's burst, and a platform that the release has not reached, raise no flag", async () => {
    const burst = (deed: Deed, index: number) => (index ? [] : Array(500).fill(deed))
    const compare = await app(
      'fair',
      visits('1', 100, (index) => [tap('buy', 1), ...burst(tap('logo', 2), index)]),
      visits('1', 300, () => [tap('download', 3)], { platform: 'web' }),
      visits('2', 100, (index) => [tap('buy', 1), ...burst(tap('buy', 1), index), ...burst(anError('loop'), index)]),
    )
    expect(await compare()).toMatchObject({ flags: [], errors: [{ count: 500, isFlagged: false }] })
  })

  test('an element that goes silent on one platform alone is flagged there', async () => {
    const onWeb = { platform: 'web' as const }
    const compare = await app(
      'one platform',
      ...['1', '2'].map((version) => visits(version, 200, () => [tap('buy', 1)])),
      visits('1', 60, () => [tap('buy', 1)], onWeb),
      visits('2', 60, () => [], onWeb),
    )
    expect((await compare()).flags).toMatchObject([
      { text: expect.stringContaining('went silent on web: 0 seen, 60 expected') },
    ])
  })

  test('a prop or a timing that breaks on one platform alone is flagged there', async () => {
    const visit = (props: object, routeMs: number) => (index: number) => [
      tap('buy', 1, props),
      timing('route', routeMs + index),
    ]
    const compare = await app(
      'partly',
      visits('1', 100, visit({ sku: 'A' }, 300)),
      visits('2', 100, visit({}, 1_200)),
      ...['1', '2'].map((version) => visits(version, 100, visit({ sku: 'A' }, 2_000), { platform: 'web' })),
    )
    expect((await compare()).flags.map(({ text }: any) => text)).toEqual([
      'The tap of "buy #1" on "Home #100" lost the prop "sku" on wechat',
      'The timing "route" on "Home #100" got slower on wechat: p75 is 1274 ms, and was 374 ms',
    ])
  })

  test('a beta, a stray name and another platform neither become the version to compare with nor raise a flag', async () => {
    const onWeb = Array.from({ length: 6 }, (_, index) => tap(`link ${index}`))
    const compare = await app(
      'strays',
      visits('1.3.0', 250, () => [tap('buy', 1)]),
      visits('1.3.0', 30, () => onWeb, { platform: 'web' }),
      visits('1.3.5', 100, () => [], { platform: 'alipay' }),
      visits('1.4.0-beta', 1, () => [tap('logout', 2)]),
      visits('1.4.0', 250, () => [tap('buy', 1)]),
      visits('dev', 1, () => []),
    )
    await push(collector, { appId: 'strays', appVersion: 'test' }, planOf({}))
    expect(await compare()).toMatchObject({ appVersion: '1.4.0', against: '1.3.0', verdict: 'clear' })
    expect(await compare({ against: '1.4.0-beta' })).toMatchObject({ verdict: 'too-early', flags: [] })
  })

  test('it opens on a version that has just begun, but not on a stray session of days ago', async () => {
    const compare = await app(
      'newest',
      visits('1.0.0', 60, () => []),
      visits('9.0.0', 1, () => [], { time: Date.now() - 3 * DAY_MS }),
    )
    expect((await compare()).appVersion).toBe('1.0.0')
    await sendAll(
      collector,
      'newest',
      visits('1.1.0', 1, () => []),
    )
    expect(await compare()).toMatchObject({ appVersion: '1.1.0', against: '1.0.0', verdict: 'too-early' })
  })

  test('after a hotfix for one platform, each is compared with its own version before', async () => {
    const onWeb = { platform: 'web' as const }
    const compare = await app(
      'hotfix',
      visits('1.0.0', 100, () => [tap('buy', 1), anError('old')]),
      ...['1.0.0', '1.0.1', '1.1.0'].map((version) => visits(version, 120, () => [tap('buy', 1)], onWeb)),
      visits('1.1.0', 100, () => [anError('old')]),
    )
    expect(await compare()).toMatchObject({
      against: '1.0.1',
      againstOn: { wechat: '1.0.0' },
      sessions: { before: 220, now: 220 },
      flags: [{ text: expect.stringContaining('went silent on wechat: 0 seen, 100 expected') }],
      errors: [],
    })
    const chosen = await compare({ against: '1.0.1' })
    expect([chosen.againstOn, chosen.sessions.before]).toEqual([{}, 120])
  })

  test("another platform's error is new where it has become frequent, and not where it is rare", async () => {
    const once = (index: number) => (index ? [] : [anError('boom')])
    const compare = await app(
      'spreading',
      visits('1', 100, once),
      ...(['web', 'alipay'] as const).map((platform) => visits('1', 100, () => [], { platform })),
      visits('2', 100, () => [anError('boom')], { platform: 'web' }),
      visits('2', 100, once, { platform: 'alipay' }),
    )
    expect(await compare()).toMatchObject({
      errors: [{ platform: 'web', count: 100 }],
      flags: [{ text: 'New error "TypeError: boom" on web' }],
    })
  })

  test('a filter narrows what is compared, and changes neither the versions nor what they had', async () => {
    const inCart = { path: 'pages/cart', pageSn: 200 }
    const compare = await app(
      'filtered',
      visits('1', 60, () => [tap('buy', 1), anError('old'), inCart]),
      visits('2', 60, () => [tap('like', 2), inCart, { ...anError('old'), ...inCart }]),
    )
    await push(collector, { appId: 'filtered', appVersion: '2' }, planOf({ buy: 1, like: 2 }))
    const whole = await compare({ platform: 'wechat' })
    expect(whole).toMatchObject({ isFiltered: false, plan: { unseen: [{ name: 'buy', countBefore: 60 }] } })
    for (const filter of [{ eleSn: '1' }, { pageSn: '200' }, { where: 'path:eq:pages/cart' }]) {
      expect(await compare(filter)).toMatchObject({
        appVersion: '2',
        against: '1',
        isFiltered: true,
        versions: whole.versions,
        errors: [],
        plan: { unseen: whole.plan.unseen },
      })
    }
  })

  test.each([
    ['id is required', 'ip is required', true],
    [
      "undefined is not an object (evaluating 'e.user.id')",
      "undefined is not an object (evaluating 'e.user.qq')",
      true,
    ],
    ['failed with code 12.', 'failed with code 13.', true],
    [
      "undefined is not an object (evaluating 'e.user.id')",
      "undefined is not an object (evaluating 'Xt.user.id')",
      false,
    ],
    ['(0 , r.a) is not a function', '(0 , n.ZP) is not a function', false],
    ['t is not iterable', 'n is not iterable', false],
  ])('with no maps, whether "%s" then "%s" is a new error is %s', async (before, now, isNew) => {
    const compare = await app(
      now,
      visits('1', 2, () => [anError(before)]),
      visits('2', 2, () => [anError(now)]),
    )
    expect((await compare()).errors).toHaveLength(Number(isNew))
  })

  test('an error in a renamed file is not new, and one at the same position of another file is', async () => {
    const source = 'export function pay(cart) { cart.total }'
    const maps = [
      ['1', 'a.js', 'cart.js'],
      ['2', 'a.js', 'cart.tsx'],
      ['3', 'a.js', 'cart.tsx'],
      ['3', 'b.js', 'copy.js'],
    ]
    for (const [appVersion, name, file] of maps) {
      await push(collector, { appId: 'moved', appVersion, kind: 'map', name }, build(file, source).map)
    }
    const at = (name: string) => anError('no total', `at ${name}:${build('a.js', source).at('total')}`)
    const compare = await app(
      'moved',
      ...['1', '2'].map((version) => visits(version, 50, () => [at('a.js')])),
      visits('3', 50, () => [at('a.js'), at('b.js')]),
    )
    expect((await compare({ appVersion: '2' })).errors).toEqual([])
    expect((await compare()).errors).toMatchObject([{ count: 50, frames: [{ file: 'copy.js' }] }])
  })

  test("one tester's silenced element is caught once 200 events are expected", async () => {
    const alone = { deviceId: 'tester' }
    const compare = await app(
      'tester',
      visits('1', 200, () => [tap('buy', 1)], alone),
      visits('2', 200, () => [], alone),
    )
    expect((await compare()).flags).toMatchObject([{ kind: 'silent' }])
  })

  test('a prop that is lost or changes its type is flagged, also among more events than are sampled', async () => {
    const compare = await app(
      'props',
      visits('1', 700, () => [tap('buy', 1, { sku: 'A', __proto__x: 1, area: 'top' }), custom('pay', { 金额: 5 })]),
      visits('2', 700, () => [tap('buy', 1, { sku: null, __proto__x: 2, area: 'top' }), custom('pay', { 金额: '5' })]),
    )
    expect((await compare()).props).toMatchObject([
      { name: 'pay', prop: '金额', before: 'number', now: 'string' },
      { name: 'buy', prop: 'sku', before: 'string', now: '' },
    ])
  })

  test('a timing is flagged when it got worse by enough to feel', async () => {
    const timings = (launch: number, route: number, paint: number) => (index: number) => [
      timing('launch', launch + index),
      timing('route', route + index),
      timing('paint', paint),
    ]
    const compare = await app(
      'timings',
      visits('1', 101, timings(500, 2_000, 5)),
      visits('2', 101, timings(900, 2_100, 9)),
    )
    const report = await compare()
    expect(report.flags).toMatchObject([{ kind: 'slower' }])
    expect(report.timings[0]).toMatchObject({ name: 'launch', before: { p75Ms: 575 }, now: { count: 101, p75Ms: 975 } })
  })

  test('with a plan, it lists what is never seen, not planned or not as declared, and spares what was taken out', async () => {
    const leave: Deed = { type: 'page_leave', durationMs: 1, props: { level: 'gold' } }
    const compare = await app(
      'plan',
      visits('1', 100, () => [tap('buy', 1), tap('old', 2), custom('pay', { cents: 1, coupon: 'A' })]),
      visits('2', 100, (index) => [
        tap('button~1x9k2'),
        custom('pay', { cents: index % 4 ? 1 : '1', level: 'gold' }),
        ...(index < 3 ? [custom('debug'), { path: 'pages/lab', pageSn: undefined, title: undefined }] : []),
        leave,
      ]),
    )
    const pay = {
      name: 'pay',
      props: [
        ['cents', 'number'],
        ['size', ['S', null]],
      ],
    }
    const events = { events: [pay, { name: 'refund' }], areEventsOpen: false }
    await push(collector, { appId: 'plan', appVersion: '2' }, planOf({ buy: 1, help: 3 }, events))

    const { plan, rates, flags, versions } = await compare()
    expect(plan.unseen).toMatchObject([
      { name: 'buy', countBefore: 100 },
      { name: 'help', countBefore: 0 },
      { name: 'refund' },
    ])
    expect(plan.unplanned.map((row: any) => `${row.name || row.path} ${row.count}`).sort()).toEqual([
      'button~1x9k2 100',
      'debug 3',
      'pages/lab 3',
    ])
    expect(plan.misdeclared).toEqual([
      { name: 'pay', prop: 'cents', fault: 'mistyped', declared: 'number', share: 0.25 },
    ])
    expect(statuses(rates)).toEqual({ buy: 'silent', old: 'removed', pay: 'steady', page_view: 'steady' })
    expect(flags).toHaveLength(1)
    expect(versions).toMatchObject([
      { appVersion: '2', hasPlan: true },
      { appVersion: '1', hasPlan: false },
    ])
  })

  test('an error is new unless the earlier version had it, under other ids, minified names or line numbers', async () => {
    const source =
      'export function pay(cart) {\n  return cart.total.cents\n}\nexport function ship(to) {\n  return to.zip.cents\n}'
    const [first, second] = [build('src/pay.js', source), build('src/pay.js', `// Moved down.\n${source}`)]
    await push(collector, { appId: 'errors', appVersion: '1', kind: 'map', name: 'pay.js' }, first.map)
    await push(collector, { appId: 'errors', appVersion: '2', kind: 'map', name: 'pay.js' }, second.map)
    const compare = await app(
      'errors',
      visits('1', 100, (index) => [
        anError(`order ${1000 + index}: t.send is not a function`),
        anError('no cents', `at pay.js:${first.at('total')}`),
      ]),
      visits('2', 100, (index) => [
        anError(`order ${7000 + index}: Ke.send is not a function`),
        anError('in the words of iOS', `@https://x.example/pay.js:${second.at('total')}`),
        { ...anError('no cents', `at pay.js:${second.at('zip')}`), path: 'pages/ship' },
        ...(index ? [] : [anError('once')]),
      ]),
    )
    const { errors, flags } = await compare()
    expect(errors).toMatchObject([
      { wordings: ['TypeError: no cents'], count: 100, isFlagged: true, frames: [{ line: 6, function: 'ship' }] },
      { wordings: ['TypeError: once'], count: 1, isFlagged: false, frames: [] },
    ])
    expect(flags).toMatchObject([{ text: 'New error "TypeError: no cents" at "src/pay.js:6"' }])
    await sendAll(
      collector,
      'errors',
      visits('1', 1, () => [{ path: 'pages/ship' }]),
    )
    expect((await compare({ path: 'pages/ship' })).errors).toMatchObject([{ count: 100, frames: [{ line: 6 }] }])
  })

  test.each([
    ['numbers', ['1.10.0', '1.10.0-beta.10', '1.10.0-beta.9', '1.9.3'], [2, 3, 4, 1]],
    ['commits', ['0a1', 'f3c', '9b2'], [1, 2, 3]],
  ])('versions that are %s are listed from the newest', async (appId, names, daysAgo) => {
    const sent = names.map((name, index) => visits(name, 1, () => [], { time: Date.now() - daysAgo[index] * DAY_MS }))
    const { versions } = await (await app(appId, ...sent))()
    expect(versions.map(({ appVersion }: any) => appVersion)).toEqual(names)
  })
})
