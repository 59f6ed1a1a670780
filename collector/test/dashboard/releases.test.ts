import type { Collector } from '../../../test/support/collector'
import { anError, build, planOf, push, sendAll, visits } from '../support/releases'
import { useStores } from '../support/stores'
import { choose, exportCsv, goTo, rowsOf, shows, textsOf, useDashboard } from './screen'

const open = useDashboard()
const stores = useStores()
const MARKUP = '=1+1<img src=x onerror=alert(1)>'
const pay = build('src/pay.js', `export function pay(cart) {\n  cart.total.cents // ${MARKUP}\n}`)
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
})

test('it opens on the newest released version, and its menus and the builds choose others', async () => {
  const page = await open(collector, { view: 'releases' })
  const verdict = textsOf(page.locator('.verdict h2'))
  await shows(textsOf(page.locator('.flags li')), [
    `Went silent ${MARKUP} 1 Tap · Home 0 seen, 60 expected`,
    'New error TypeError: on Android src/pay.js:2 60 times',
  ])
  await shows(rowsOf(page, 'Rates'), [
    `${MARKUP} 1 Tap · Home | Went silent | 1 | 0 | 60 | 0`,
    'Home 100 Page view | No flag | 1 | 1 | 60 | 60',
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

test('errors can be grouped by their source line, and each message still leads to its own sessions', async () => {
  const page = await open(collector)
  await goTo(page, 'Errors')
  await shows(async () => (await rowsOf(page, 'Errors')()).length, 2)
  await choose(page, 'Group errors', 'By source line')
  await shows(rowsOf(page, 'Errors'), [expect.stringContaining('TypeError: on Android +1 | src/pay.js:2 | 60 | 60')])
  await page.getByRole('row', { name: /on Android/ }).click()
  await page.getByRole('link', { name: 'TypeError: on iOS' }).click()
  await goTo(page, 'Overview')
  await shows(textsOf(page.locator('.total-figure').first()), ['20'])
})
