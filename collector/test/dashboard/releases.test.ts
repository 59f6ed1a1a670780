import type { Collector } from '../../../test/support/collector'
import { DAY_MS } from '../support/events'
import { anError, build, planOf, push, sendAll, visits } from '../support/releases'
import { useStores } from '../support/stores'
import { choose, exportCsv, fitsIn, goTo, PHONE, rowsOf, shows, textsOf, useDashboard } from './screen'

const open = useDashboard()
const stores = useStores()
const MARKUP = '=1+1<img src=x onerror=alert(1)>'
const pay = build('src/pay.js', `export function pay(cart) {\n  cart.total.cents // ${MARKUP}\n}`)
const SHOP = { appId: 'shop', view: 'releases' }
const HOTFIX = { appId: 'hotfix', view: 'releases' }
let collector: Collector

beforeAll(async () => {
  collector = await stores.start()
  const buy = { type: 'tap' as const, element: MARKUP, eleSn: 1 }
  const fault = (index: number) => anError(index % 3 ? 'on Android' : 'on iOS', `at pay.js:${pay.at('total')}`)
  await sendAll(collector, 'shop', [
    ...visits('1.0.0', 60, () => [buy]),
    ...visits('1.1.0', 60, () => [buy]),
    ...visits('1.2.0', 60, (index) => [fault(index)]),
    ...visits('1.3.0', 2, () => [], { env: 'trial' }),
  ])
  await push(collector, { appId: 'shop', appVersion: '1.2.0' }, planOf({ [MARKUP]: 1 }))
  await push(collector, { appId: 'shop', appVersion: '1.2.0', kind: 'map', name: 'pay.js' }, pay.map)

  const paid = (cents: unknown) => [
    { type: 'custom' as const, name: 'paid', props: { cents } },
    { type: 'timing' as const, name: 'first_render', durationMs: 100 },
  ]
  await sendAll(collector, 'hotfix', [
    ...visits('1.0.0', 30, () => paid(1), { platform: 'alipay' }),
    ...visits('1.0.1', 40, () => paid(1), { platform: 'wechat' }),
    ...visits('1.1.0', 30, () => paid('1'), { platform: 'alipay' }),
    ...visits('1.1.0', 40, () => paid('1'), { platform: 'wechat' }),
  ])
  await push(collector, { appId: 'hotfix', appVersion: '1.1.0' }, planOf({ coupon: 2 }))
})

test('it opens on the newest released version, and its menus and the builds choose others', async () => {
  const page = await open(collector, SHOP)
  const verdict = textsOf(page.locator('.verdict h2'))
  await shows(textsOf(page.locator('.flags li')), [
    `Went silent ${MARKUP} 1 Tap · Home 0 seen, 60 expected`,
    'New error TypeError: on Android src/pay.js:2 60 times',
  ])
  await shows(rowsOf(page, 'Rates'), [
    `${MARKUP} 1 Tap · Home | 1 | 0 | Went silent | 60 | 0`,
    'Home 100 Page view | 1 | 1 | No flag | 60 | 60',
  ])
  await shows(rowsOf(page, 'Planned, and never seen'), [`${MARKUP} 1 Any use · Home | 60`])
  await shows(textsOf(page.locator('.source [aria-current=true]')), [`cart.total.cents // ${MARKUP}`])
  expect((await exportCsv(page, 'Rates')).text).toContain(`'${MARKUP} · Tap · Home`)

  await page.getByRole('link', { name: 'Show all builds' }).click()
  await shows(verdict, ['Too early to tell'])
  await choose(page, 'Release', '1.1.0')
  await shows(verdict, ['No flag'])
  await page.getByText('Run tapmark push to see what is planned').waitFor()
  await choose(page, 'Compared with', '1.2.0')
  await page.reload()
  await page.getByText('1.1.0 has had 60 sessions, and 1.2.0 had 60.').waitFor()
})

test('a verdict under a filter says how little it covers, and one button clears the filters but not the menus', async () => {
  const page = await open(collector, { ...SHOP, platform: 'wechat', pageSn: '100', where: 'props.kind:unset' })
  const verdict = textsOf(page.locator('.verdict h2'))
  await shows(verdict, ['1 flag in the filtered events'])
  await page.getByText('No new error in the filtered events').waitFor()
  await page.getByRole('button', { name: 'Clear the filters' }).press('Enter')
  await shows(verdict, ['2 flags'])
  expect(Object.fromEntries(new URL(page.url()).searchParams)).toEqual({ ...SHOP, platform: 'wechat' })

  const clear = await open(collector, { ...SHOP, release: '1.1.0', pageSn: '100' })
  await shows(textsOf(clear.locator('.verdict h2')), ['No flag in the filtered events'])
  expect(await clear.locator('.verdict-clear').count()).toBe(0)

  const none = await open(collector, { ...SHOP, where: 'props.sku:set' })
  await shows(textsOf(none.locator('.verdict :is(h2, p)')), [
    'Too few filtered events to tell',
    'The filters keep 0 sessions of 1.2.0, and 0 of 1.1.0. The collector has its plan, and 1 source map.',
  ])
})

test('a platform that is compared with another version is named wherever the earlier version is', async () => {
  const page = await open(collector, HOTFIX)
  const earlier = '1.0.1 (alipay: 1.0.0)'
  await page.getByText(`1.1.0 has had 70 sessions, and ${earlier} had 70.`).waitFor()
  await shows(textsOf(page.getByRole('columnheader', { name: '1.0.1' })), [earlier, earlier, earlier, `In ${earlier}`])
  await shows(textsOf(page.getByRole('button', { name: /Compared with$/ })), [earlier])
  await choose(page, 'Compared with', '1.0.1')
  await page.getByText('and 1.0.1 had 40.').waitFor()
})

test.each([{ release: '1.2.0' }, { appVersion: '1.2.0' }, {}])(
  'an address that compares a version with itself shows the usual comparison, with %j',
  async (version) => {
    const page = await open(collector, { ...SHOP, ...version, against: '1.2.0' } as Record<string, string>)
    await page.getByText('1.2.0 has had 60 sessions, and 1.1.0 had 60.').waitFor()
  },
)

test('an address may name only the version to compare the newest with', async () => {
  const page = await open(collector, { ...SHOP, against: '1.0.0' })
  await page.getByText('1.2.0 has had 60 sessions, and 1.0.0 had 60.').waitFor()
})

test('a flag or a row opens its page, element or event in Events, and a timing leads nowhere', async () => {
  const page = await open(collector, HOTFIX)
  const rowIn = (table: string, name: string) =>
    page.getByRole('grid', { name: table, exact: true }).getByRole('rowheader', { name })
  const links = [
    [page.locator('.flags').getByRole('link', { name: 'paid' }), 'event:paid'],
    [rowIn('Rates', 'Page view'), 'pageSn:100'],
    [rowIn('Changed props', 'paid'), 'event:paid'],
    [rowIn('Planned, and never seen', 'coupon'), 'eleSn:2'],
  ] as const
  for (const [link, subject] of links) {
    await link.click()
    await page.getByRole('region', { name: 'Over time' }).waitFor()
    expect(new URL(page.url()).searchParams.get('of')).toBe(subject)
    await page.goBack()
  }
  await rowIn('Timings', 'First render').click()
  expect(new URL(page.url()).searchParams.get('view')).toBe('releases')
})

test("a row's link shows both versions' counts in Events, however long ago they ran", async () => {
  const ran = (appVersion: string, devices: number, daysAgo: number) =>
    visits(appVersion, devices, () => [{ type: 'custom', name: 'paid' }], { time: Date.now() - daysAgo * DAY_MS })
  await sendAll(collector, 'old', [...ran('0.9.0', 10, 25), ...ran('1.0.0', 60, 20), ...ran('1.1.0', 50, 10)])
  const events = [{ name: 'paid', props: [['cents', 'number']] }]
  await push(collector, { appId: 'old', appVersion: '1.1.0' }, planOf({}, { events }))
  for (const table of ['Rates', 'Not as declared']) {
    const page = await open(collector, { appId: 'old', view: 'releases', range: 'today', appVersion: '1.1.0' })
    await page.getByRole('grid', { name: table }).getByRole('rowheader', { name: 'paid' }).click()
    await shows(rowsOf(page, 'paid by Version'), ['1.0.0 | 60 | 60', '1.1.0 | 50 | 50'])
  }
})

test('a CSV file is named after the two versions', async () => {
  const page = await open(collector, SHOP)
  expect((await exportCsv(page, 'Rates')).name).toBe('tapmark-rates-1.1.0-1.2.0.csv')
})

test("a phone shows both versions' rates without scrolling", async () => {
  const page = await open(collector, HOTFIX, PHONE)
  const heading = page.getByRole('grid', { name: 'Rates' }).getByRole('columnheader', { name: '1.1.0' })
  await shows(fitsIn(heading, '.table-scroll'), true)
})

test('errors can be grouped by their source line, and each message still leads to its own sessions', async () => {
  const page = await open(collector, { appId: 'shop' })
  await goTo(page, 'Errors')
  await shows(async () => (await rowsOf(page, 'Errors')()).length, 2)
  await choose(page, 'Group errors', 'By source line')
  await shows(rowsOf(page, 'Errors'), [expect.stringContaining('TypeError: on Android +1 | src/pay.js:2 | 60 | 60')])
  await page.getByRole('row', { name: /on Android/ }).click()
  await page.getByRole('link', { name: 'TypeError: on iOS' }).click()
  await goTo(page, 'Overview')
  await shows(textsOf(page.locator('.total-figure').first()), ['20'])
})
