// The views on props and people, on screen, against figures worked out by hand.
//
//   10 Mar  phone-1   home (sees A twice and B, taps A) → item → signs in as ann → buys A for 100
//           phone-2   home (sees A and B, taps B) → item, goes to the background and returns
//           dev       home, in a develop build
//   11 Mar  laptop    ann, from the app wx1: home → buys B for "250", and a sku that is markup for 50
//           phone-3   item
//   12 Mar  phone-2   home
import type { Page } from 'playwright-core'
import type { Collector } from '../../../test/support/collector'
import { anEvent, DAY_MS } from '../support/events'
import { onEachStore } from '../support/stores'
import { HOME, ITEM, RANGE, session } from './known-events'
import { choose, exportCsv, fitsIn, goTo, PHONE, rowsOf, shows, textsOf, totalsOf, useDashboard } from './screen'

const open = useDashboard()
const SHOP = { ...RANGE, appId: 'shop' }
const MARKUP = '=1+1<img src=x onerror=alert(1)>'

const card = (sku: string) => ({ ...HOME, element: 'card', eleSn: 110, props: { sku } })
const buy = (sku: string, cents: unknown) => ({ name: 'buy', userId: 'ann', props: { sku, cents } })
const on = (deviceId: string, os: string) => ({ deviceId, sessionId: deviceId, device: { os } })

const EVENTS = [
  ...session('2025-03-10T09:00', on('phone-1', 'iOS'), [
    [0, 'page_view', HOME],
    [1, 'exposure', card('A')],
    [2, 'exposure', card('A')],
    [3, 'exposure', card('B')],
    [4, 'tap', card('A')],
    [5, 'page_view', ITEM],
    [6, 'custom', buy('A', 100)],
  ]),
  ...session('2025-03-10T10:00', on('phone-2', 'Android'), [
    [0, 'page_view', HOME],
    [1, 'exposure', card('A')],
    [2, 'exposure', card('B')],
    [3, 'tap', card('B')],
    [4, 'page_view', ITEM],
    [5, 'app_hide'],
    [6, 'app_show'],
    [6, 'page_view', ITEM],
  ]),
  ...session('2025-03-10T11:00', { ...on('dev', 'iOS'), env: 'develop' }, [[0, 'page_view', HOME]]),
  ...session('2025-03-11T08:00', { ...on('laptop', 'macOS'), userId: 'ann', env: 'production' }, [
    [0, 'app_show', { props: { referrer_app_id: 'wx1' } }],
    [0, 'page_view', HOME],
    [1, 'custom', buy('B', '250')],
    [2, 'custom', buy(MARKUP, 50)],
  ]),
  ...session('2025-03-11T09:00', { ...on('phone-3', 'iOS'), env: undefined }, [[0, 'page_view', ITEM]]),
  ...session('2025-03-12T09:00', { ...on('phone-2', 'Android'), sessionId: 'again' }, [[0, 'page_view', HOME]]),
]

const tilesOf = (page: Page) => textsOf(page.locator('.total-figure'))

async function pickFrom(page: Page, menu: string, item: string): Promise<void> {
  await page.getByRole('button', { name: new RegExp(`^${menu} `) }).click()
  await page.getByRole('menuitem', { name: item, exact: true }).click()
}

onEachStore((stores) => {
  let collector: Collector
  beforeAll(async () => {
    collector = await stores.start()
    await collector.send(EVENTS)
  })

  test('it opens on released builds and says so, counts people, and one click shows the other builds', async () => {
    const page = await open(collector, SHOP)
    await shows(tilesOf(page), ['7', '4', '4', '–', '3', '3', '50.0%'])
    await shows(rowsOf(page, 'Systems'), ['iOS | 2', 'Android | 1', 'macOS | 1'])
    await page.getByText('Released builds only, without develop.').waitFor()
    await page.getByRole('link', { name: 'Show all builds' }).click()
    await shows(totalsOf(page), ['8', '5', '5', '–'])
    await choose(page, 'Environment', 'Unreleased builds')
    await shows(totalsOf(page), ['1', '1', '1', '–'])
    await choose(page, 'Environment', 'Released builds')
    await goTo(page, 'Channels')
    await shows(rowsOf(page, 'Other apps'), ['wx1 | 1 | 1'])
  })

  test("an element's row leads to its click-through by prop, and an event's to its sums", async () => {
    const page = await open(collector, { ...SHOP, view: 'elements' })
    await page.getByRole('rowheader', { name: 'card' }).click()
    await shows(tilesOf(page), ['5', '2', '40.0%', '2'])
    await page.getByRole('button', { name: 'sku', exact: true }).click()
    await shows(rowsOf(page, 'card by sku'), ['A | 3 | 1 | 33.3% | 1', 'B | 2 | 1 | 50.0% | 1'])

    await goTo(page, 'Elements')
    await page.getByRole('rowheader', { name: 'buy' }).click()
    await pickFrom(page, 'Split by', 'sku')
    await pickFrom(page, 'Add up', 'cents')
    await shows(tilesOf(page), ['3', '1', '400', '133.33'])
    await shows(rowsOf(page, 'buy by sku'), [
      `${MARKUP} | 1 | 1 | 50 | 50`,
      'A | 1 | 1 | 100 | 100',
      'B | 1 | 1 | 250 | 250',
    ])
    expect((await exportCsv(page, 'buy by sku')).text.split('\r\n', 2)).toEqual([
      '\ufeffsku,Count,People,Sum of cents,Mean cents',
      `"'${MARKUP}",1,1,50,50`,
    ])
    expect((await exportCsv(page, 'Over time')).text).toContain('2025-03-11,2,1,300,150,1,0,1')
    await page.getByRole('rowheader', { name: MARKUP }).click()
    await shows(tilesOf(page), ['1', '1', '50', '50'])
    expect(await page.locator('main img').count()).toBe(0)
  })

  test("a share button's row leads to its own figures, and takes its page along if it is on several", async () => {
    const shares = [HOME, HOME, ITEM].map((where) => ({ ...where, type: 'share' as const, element: 'invite' }))
    await collector.send(shares.map((share) => anEvent({ ...share, appId: 'invites' })))
    const page = await open(collector, { appId: 'invites', view: 'shares' })
    await page.getByRole('rowheader', { name: 'invite Home' }).click()
    await page.getByRole('button', { name: /^Remove the filter Page/ }).waitFor()
    await shows(textsOf(page.getByRole('region', { name: 'Over time' }).locator('.total')), ['Uses 2', 'People 1'])
  })

  test('a phone shows the click-through by prop without scrolling', async () => {
    const page = await open(collector, { ...SHOP, view: 'events', of: 'eleSn:110', by: 'props.sku' }, PHONE)
    await shows(fitsIn(page.getByRole('gridcell', { name: '33.3%' }), '.table-scroll'), true)
  })

  test('a filter on a field is made by keyboard from what the data offers, and stays in the address', async () => {
    const page = await open(collector, { ...SHOP, view: 'pages' })
    await page.getByRole('button', { name: 'Add a filter' }).press('Enter')
    await page.getByRole('button', { name: /^Field/ }).press('Enter')
    await page.getByRole('menuitem', { name: 'System' }).waitFor()
    await page.getByRole('searchbox').pressSequentially('sys')
    await shows(textsOf(page.locator('[role=menuitem][data-focused]')), ['System'])
    await page.keyboard.press('Enter')
    await page.getByRole('combobox').focus()
    await shows(textsOf(page.getByRole('option')), ['Android', 'iOS', 'macOS'])
    await page.keyboard.type('iOS')
    await page.keyboard.press('Tab')
    await page.getByRole('button', { name: 'Apply' }).press('Enter')
    await shows(totalsOf(page), ['3', '2', '2', '–'])
    expect(new URL(page.url()).searchParams.getAll('where')).toEqual(['device.os:eq:iOS'])
    await page.reload()
    await page.getByRole('button', { name: 'Remove the filter System is iOS' }).click()
    await shows(totalsOf(page), ['7', '4', '4', '–'])
  })

  test("a funnel is finished across devices, is split by a field, and a step's condition moves with it", async () => {
    const page = await open(collector, `${new URLSearchParams(SHOP)}&view=funnel&step=eleSn:110&step=event:buy`)
    const figures = textsOf(page.locator('.step-figures'))
    await page.getByRole('button', { name: 'Add a condition to buy' }).click()
    await pickFrom(page, 'Field', 'cents')
    await choose(page, 'Condition', 'is above')
    await page.getByRole('combobox').fill('200')
    await page.keyboard.press('Tab')
    await page.getByRole('button', { name: 'Apply' }).click()
    await pickFrom(page, 'Split by', 'sku')
    await shows(rowsOf(page, 'Funnel by sku'), ['A | 1 | 1 | 100.0%', 'B | 1 | 0 | 0.0%'])
    await shows(figures, ['2 100.0%', '1 50.0%'])
    await page.getByText('Median 23 h after step 1').waitFor()
    await page.getByRole('button', { name: 'Move buy earlier' }).click()
    await shows(figures, ['1 100.0%', '0 0.0%'])
    expect(new URL(page.url()).searchParams.getAll('stepWhere')).toEqual(['1:props.cents:gt:200'])
  })

  test('retention shows each cohort, and marks the period that is still running', async () => {
    const rowsIn = (page: Page) => async () =>
      (await textsOf(page.locator('.cohorts tbody tr'))()).map((row) =>
        row
          .split(/(?<=%) /)
          .slice(0, 2)
          .join(' '),
      )
    const page = await open(collector, { ...SHOP, view: 'retention' })
    await shows(rowsIn(page), ['All cohorts 33.3% 33.3%', 'Mon, Mar 10 2 50.0% 50.0%', 'Tue, Mar 11 1 0.0% 0.0%'])
    await choose(page, 'Cohort', 'Active people')
    await pickFrom(page, 'Returning with', 'buy')
    await shows(rowsIn(page), ['All cohorts 25.0% 0.0%', 'Mon, Mar 10 2 50.0% 0.0%', 'Tue, Mar 11 2 0.0% 0.0%'])
    expect((await exportCsv(page, 'Cohorts')).text).toContain('2025-03-10,2,1,0,0,')

    await collector.send([DAY_MS, 0].map((ago) => anEvent({ appId: 'today', time: Date.now() - ago })))
    const today = await open(collector, { appId: 'today', view: 'retention' })
    await shows(
      async () => (await textsOf(today.locator('.cohorts .is-unfinished'))()).slice(-2),
      ['100.0% (unfinished)', '0 (unfinished)'],
    )
  })

  test('paths show where sessions go and leave, without a return from the background, and lead on from any page', async () => {
    const page = await open(collector, { ...SHOP, view: 'paths' })
    const flow = textsOf(page.locator('.flow-step'))
    await shows(flow, ['Start Home 3 33.3% exited Item 1 100.0% exited', '1 step later Item 2 100.0% exited'])
    expect((await exportCsv(page, 'Moves')).text).toContain('Home,Item,1,2,0.6667')
    await page.locator('.flow').getByRole('link', { name: 'Item 2' }).click()
    await choose(page, 'Direction', 'Leading to')
    await shows(flow, ['End Item 3 33.3% entered', '1 step earlier Home 2 100.0% entered'])
  })
})
