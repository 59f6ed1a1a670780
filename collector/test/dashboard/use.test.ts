import { encodeBatch } from '../../../src/protocol/encode'
import type { Collector } from '../../../test/support/collector'
import { MAX_REJECTED_REASONS } from '../../src/reports/limits'
import { anEvent, DAY_MS, manyEvents, shanghaiDay } from '../support/events'
import { useStores } from '../support/stores'
import { KNOWN_EVENTS, RANGE } from './known-events'
import { choose, exportCsv, goTo, rowsOf, shows, textsOf, totalsOf, useDashboard } from './screen'

const open = useDashboard()
const stores = useStores()
const SHOP = { ...RANGE, appId: 'shop', builds: 'all' }
const ALL_TOTALS = ['9', '3', '4', '33 s']
let collector: Collector

beforeAll(async () => {
  collector = await stores.start({ token: 'a+b/c=&#%' })
  await collector.send(KNOWN_EVENTS)
})

test('a new store has no data and shows how to connect an app, until the first event comes', async () => {
  const empty = await stores.start()
  const page = await open(empty)
  await page.getByText(`init({ appId: 'my-app', endpoint: '${empty.url}' })`).waitFor()
  const { name, version } = require('../../../package.json')
  await page.getByText(`npm install path/to/${name}-${version}.tgz`).waitFor()
  await page.getByRole('tab', { name: 'Web' }).click()
  await page.getByText(`from 'tapmark/web'`).waitFor()
  await empty.send([anEvent({ appId: 'my-app' })])
  await shows(totalsOf(page), ['1', '1', '1', '–'])
  expect(page.url()).toBe(`${empty.url}/?appId=my-app`)
  expect(await page.getByText('Generated data').count()).toBe(0)
})

test('when the only event so far was rejected, the overview leads to the reason', async () => {
  const unlucky = await stores.start()
  await unlucky.send([anEvent({ durationMs: -1 })])
  const page = await open(unlucky, {}, { viewport: { width: 320, height: 640 } })
  const link = page.getByRole('link', { name: 'See what has arrived' })
  const { x, width } = (await link.boundingBox())!
  expect(x + width).toBeLessThan(320)
  await link.click()
  await page.getByText('durationMs must be a number').waitFor()
})

test('a wrong token is refused, the right one is remembered, and signing out forgets it', async () => {
  const page = await open(collector, SHOP, { isSignedOut: true })
  async function signIn(token: string): Promise<void> {
    await page.getByLabel('Token').fill(token)
    await page.keyboard.press('Enter')
  }
  await signIn('错的')
  await shows(textsOf(page.getByRole('alert')), ['The collector did not accept that token.'])
  await signIn(` ${collector.token} `)
  await shows(totalsOf(page), ALL_TOTALS)
  await page.reload()
  await page.getByRole('button', { name: 'Sign out' }).click()
  await page.reload()
  await page.getByLabel('Token').waitFor()
})

test('signing in or out in one tab does so in the others', async () => {
  const page = await open(collector, SHOP, { isSignedOut: true })
  await page.getByLabel('Token').waitFor()
  const other = await page.context().newPage()
  await other.goto(`${page.url()}#token=${encodeURIComponent(collector.token)}`)
  await shows(totalsOf(page), ALL_TOTALS)
  await other.getByRole('button', { name: 'Sign out' }).click()
  await page.getByLabel('Token').waitFor()
  expect(await other.getByRole('alert').count()).toBe(0)
})

test('an address with one end of a range means what it does to the API', async () => {
  const page = await open(collector, { appId: 'shop', to: '2025-03-09' })
  await page.getByRole('button', { name: 'Date range: Mar 3, 2025 – Mar 9, 2025' }).waitFor()
  const [from, to] = [Date.now() - 20 * DAY_MS, Date.now()].map(shanghaiDay)
  await page.goto(`${collector.url}/?appId=shop&from=${from}`)
  await page.waitForRequest((request) => request.url().includes(`pages?from=${from}&to=${to}`))
})

test('the range and the filters live in the address, through a reload and Back', async () => {
  const page = await open(collector, SHOP)
  await choose(page, 'Platform', 'WeChat')
  await shows(totalsOf(page), ['6', '2', '3', '35.3 s'])
  await page.getByRole('button', { name: 'Date range' }).click()
  const eleventh = page.getByRole('button', { name: /Tuesday, March 11, 2025( selected)?$/ })
  await eleventh.click()
  await eleventh.click()
  await shows(totalsOf(page), ['2', '2', '2', '22 s'])
  expect(new URL(page.url()).search).toBe('?appId=shop&builds=all&platform=wechat&from=2025-03-11&to=2025-03-11')
  await page.reload()
  await shows(totalsOf(page), ['2', '2', '2', '22 s'])
  await page.goBack()
  await shows(totalsOf(page), ['6', '2', '3', '35.3 s'])
  await choose(page, 'App', 'other')
  await shows(totalsOf(page), ['1', '1', '1', '–'])
  await choose(page, 'App', 'All apps')
  await shows(totalsOf(page), ['10', '4', '5', '26.4 s'])
})

test('a click on a row filters the rest, and a second click or its chip takes the filter off', async () => {
  const page = await open(collector, SHOP)
  const home = page.getByRole('rowheader', { name: 'Home 100' })
  await home.click()
  await shows(totalsOf(page), ['4', '3', '4', '16 s'])
  await shows(rowsOf(page, 'Elements'), ['buy 110 Home | 1 | 25.0%'])
  await home.click()
  await shows(totalsOf(page), ALL_TOTALS)
  await page.getByRole('rowheader', { name: 'Pull-down' }).click()
  await shows(rowsOf(page, 'Pages'), ['Home 100 | 1 | 1'])
  await page.getByRole('button', { name: 'Remove the filter Scene Pull-down: recently used · 1089' }).click()
  await shows(totalsOf(page), ['6', '2', '3', '35.3 s'])
})

test('the keyboard alone changes the view, sorts a table and filters by a row', async () => {
  const page = await open(collector, SHOP)
  async function tabTo(selector: string): Promise<void> {
    const target = page.locator(selector)
    await target.waitFor()
    for (let presses = 0; presses < 30; presses++) {
      await page.keyboard.press('Tab')
      if (await target.evaluate((element) => element.matches(':focus-within'))) return
    }
    throw new Error(`Tab never reached ${selector}`)
  }
  async function press(key: string, expectedFocus: RegExp): Promise<void> {
    await page.keyboard.press(key)
    await shows(textsOf(page.locator(':focus')), [expect.stringMatching(expectedFocus)])
  }
  await tabTo('nav a:text("Pages")')
  await page.keyboard.press('Enter')
  await page.getByRole('columnheader', { name: 'Exits' }).waitFor()
  await tabTo('table')
  await press('ArrowDown', /^Item/)
  await press('Enter', /^Item/)
  await shows(totalsOf(page), ['3', '3', '3', '10.7 s'])
  await press('ArrowUp', /^Home/)
  await press('ArrowUp', /^Page$/)
  for (const heading of [/PV/, /UV/, /Mean stay/]) await press('ArrowRight', heading)
  await page.keyboard.press('Enter')
  await shows(textsOf(page.locator('td:nth-child(4)')), ['18 s', '16 s', '10.7 s'])
})

test('a long table is searched, and exports every row and not only those on screen', async () => {
  await collector.send(manyEvents(30, { appId: 'long' }).map((event, index) => ({ ...event, path: `页面/${index}` })))
  const page = await open(collector, { appId: 'long', view: 'pages' })
  const count = async () => (await rowsOf(page, 'Pages')()).length
  await shows(count, 15)
  const { name, text } = await exportCsv(page, 'Pages')
  expect(name).toMatch(/^tapmark-pages-[\d-]{21}\.csv$/)
  expect(text.split('\r\n', 2)).toEqual([
    '\ufeffPage,pageSn,path,PV,UV,Mean stay (ms),Median stay (ms),Entries,Exits',
    '页面/0,,页面/0,1,1,,,1,0',
  ])
  expect(text.trim().split('\r\n')).toHaveLength(31)
  await page.getByRole('button', { name: 'Show more (15 left)' }).click()
  await shows(count, 30)
  await page.getByRole('searchbox').fill('/2')
  await shows(count, 11)
})

test('long lists of steps, counters and reasons for rejection say what they leave out', async () => {
  const events = manyEvents(120, { appId: 'many', env: 'live', type: 'custom' })
  await collector.send(events.map((event, index) => ({ ...event, name: `e${1000 + index}`, pageSn: undefined })))
  const page = await open(collector, { appId: 'many', view: 'funnel' })
  await page.getByRole('button', { name: 'Add a step' }).click()
  await page.getByText('Custom events: 50 of 120. Search for others').waitFor()
  await page.getByRole('searchbox').fill('e1119')
  await shows(textsOf(page.getByRole('menuitem')), ['e1119'])
  await page.keyboard.press('Escape')

  await page.route('**/reports/channels?*', async (route) => {
    const counters = events.map((_, index) => ({ name: `env${index}`, total: 1, children: [] }))
    await route.fulfill({ json: { scenes: [], utmSources: [], utmCampaigns: [], referrerApps: [], counters } })
  })
  await page.goto(`${collector.url}/?appId=many&view=channels`)
  const more = page.getByRole('row', { name: 'Show more (20 left)' })
  // As it gains the focus, the tree returns to the last scroll position that it has heard of, which takes a frame.
  await more.evaluate((row) => {
    row.scrollIntoView()
    return new Promise(requestAnimationFrame)
  })
  await more.click()
  await shows(() => page.getByRole('treegrid').getByRole('row').count(), 120)

  await page.route('**/reports/live?*', async (route) => {
    const rejected = events
      .slice(0, MAX_REJECTED_REASONS)
      .map(({ id }) => ({ reason: id, count: 1, lastSeen: 1, sample: '' }))
    await route.fulfill({ json: { activeVisitors: 0, events: [], dropped: [], rejected } })
  })
  await goTo(page, 'Live')
  await page.getByText('Only the 100 busiest rows are listed').waitFor()
})

test('choosing a timing shows that one by page', async () => {
  const timing = (name: string, path: string) =>
    anEvent({ appId: 'timed', type: 'timing', name, path, durationMs: 90_000 })
  await collector.send([timing('fcp', 'a'), timing('lcp', 'b')])
  const page = await open(collector, { appId: 'timed', view: 'timings' })
  await page.getByRole('rowheader', { name: 'lcp' }).click()
  await shows(rowsOf(page, 'Largest contentful paint, by page'), ['b | 1 | 1 min 30 s | 1 min 30 s | 1 min 30 s'])
})

test('a timing is found by the words on screen, and by its name', async () => {
  const names = ['fcp', ...'abcdefghijkl']
  await collector.send(names.map((name) => anEvent({ appId: 'named', type: 'timing', name, durationMs: 1 })))
  const page = await open(collector, { appId: 'named', view: 'timings' })
  for (const words of ['contentful', 'fcp']) {
    await page.getByRole('searchbox').fill(words)
    await shows(rowsOf(page, 'Timings'), ['First contentful paint fcp | 1 | 1 ms | 1 ms | 1 ms'])
  }
})

test('the stream shows an event as it arrives, with what was rejected or dropped, and leads to a journey', async () => {
  const page = await open(collector, { appId: 'stream', view: 'live' })
  await page.getByText('No event was rejected').waitFor()
  const fields = [{ type: 'custom', name: 'hello', userId: 'u-1' }, { deviceId: 'other' }, { durationMs: -1 }] as const
  const batch = JSON.parse(encodeBatch(fields.map((each) => anEvent({ appId: 'stream', ...each }))))
  const body = JSON.stringify({ ...batch, dropped: { since: 1, counts: { overflow: 7 } } })
  await fetch(`${collector.url}/v1/batch`, { method: 'POST', body })
  await page.getByText('2 active in the last 5 minutes').waitFor()
  await shows(rowsOf(page, 'Rejected by the collector'), [
    expect.stringMatching(/^durationMs must be a number.* \| 1 \| /),
  ])
  await shows(rowsOf(page, 'Dropped on the device'), [
    expect.stringMatching(/^The queue was full overflow \| 7 \| 1 \| /),
  ])

  await page.getByRole('gridcell', { name: 'hello' }).click()
  expect(JSON.parse(await page.locator('pre').innerText())).toMatchObject({ name: 'hello', deviceId: 'device-1' })
  await page.getByRole('button', { name: 'Follow this user' }).click()
  const journey = textsOf(page.locator('.session').getByRole('option'))
  await shows(journey, [expect.stringMatching(/Custom hello$/)])
  await choose(page, 'Kind of id', 'Device')
  await page.getByRole('searchbox').fill('other')
  await page.getByRole('searchbox').press('Enter')
  await shows(journey, [expect.stringMatching(/Page view$/)])
})

test('a range with no traffic says so, and leads to the last week that had some', async () => {
  const page = await open(collector, { appId: 'shop', builds: 'all' })
  await page.getByText('The latest events are from Mar 12, 2025.').waitFor()
  await page.getByRole('link', { name: 'Show that week' }).click()
  await shows(totalsOf(page), ['11', '5', '6', '30.3 s'])
})

test('a Chinese browser gets Chinese, no view overflows its narrow screen, and the language can be switched', async () => {
  const query = {
    ...SHOP,
    step: 'pageSn:100',
    of: 'event:pay',
    by: 'props.sku',
    error: 'TypeError: Order * has no price',
  }
  const page = await open(collector, query, { locale: 'zh-TW', viewport: { width: 320, height: 640 } })
  await shows(totalsOf(page), ['3', '2', '2', '23 秒'])
  const proofs = {
    概览: '单聊分享卡片',
    页面: '停留中位数',
    元素: '其他操作',
    渠道: '计数器',
    事件: '按 sku 细分',
    路径: '页面流转',
    留存: '各期人群',
    漏斗: '完成了全部步骤',
    错误: '出错前的行为',
    性能: '各页面的',
    实时: '被采集服务拒收',
  }
  for (const [view, proof] of Object.entries(proofs)) {
    await goTo(page, view)
    await page.getByText(proof).first().waitFor()
    await shows(
      async () => [view, await page.evaluate('document.documentElement.scrollWidth <= innerWidth')],
      [view, true],
    )
  }
  await page.getByRole('button', { name: 'English' }).click()
  await page.getByText('Rejected by the collector').waitFor()
  expect(await page.locator('html').getAttribute('lang')).toBe('en-US')
})

test('the licences of the bundled libraries and of the font are served', async () => {
  const notices = await (await fetch(`${collector.url}/THIRD-PARTY-NOTICES.txt`)).text()
  for (const part of [/^react \d.*MIT/m, /^chart\.js \d/m, /Apache License/, /SIL Open Font License/])
    expect(notices).toMatch(part)
})
