// What is too wide for its place.
import type { Collector } from '../../../test/support/collector'
import { useStores } from '../support/stores'
import { RANGE, session } from './known-events'
import { choose, fitsIn, PHONE, shows, textsOf, useDashboard } from './screen'

const open = useDashboard()
const stores = useStores()
const SHOP = { ...RANGE, appId: 'shop' }
const SCREENS = [PHONE, { viewport: { width: 1280, height: 800 } }]
let collector: Collector

beforeAll(async () => {
  collector = await stores.start()
  await collector.send(
    session('2025-03-10T09:00', { deviceId: 'ann', sessionId: 'a1' }, [
      ...[1, 2, 3, 4, 5, 6, 7].map((sn): [number, 'page_view', object] => [
        sn,
        'page_view',
        { pageSn: sn, path: `pages/${sn}`, title: `Room ${sn}` },
      ]),
      [8, 'custom', { name: 'buy', props: { large: 1_234_567_890_123_456, vast: 1e60 } }],
    ]),
  )
})

describe.each(SCREENS)('at $viewport.width px', (screen) => {
  test.each([
    ['large', '1,234,567,890,123,456'],
    ['vast', `1${',000'.repeat(20)}`],
  ])('a %s sum is shown in full inside its tile', async (prop, sum) => {
    const page = await open(collector, { ...SHOP, view: 'events', of: 'event:buy', value: `props.${prop}` }, screen)
    const figures = page.locator('.total-figure')
    await shows(textsOf(figures), ['1', '1', sum, sum])
    for (const figure of await figures.all()) await shows(fitsIn(figure, '.total'), true)
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBeLessThanOrEqual(screen.viewport.width)
  })

  test('a long path shows the chosen page first, in either direction and after another is chosen', async () => {
    const page = await open(
      collector,
      { ...SHOP, view: 'paths', direction: 'to', page: 'pageSn:7', depth: '6' },
      screen,
    )
    const room = (sn: number) => page.locator('.flow').getByRole('link', { name: `Room ${sn}` })
    await shows(fitsIn(room(7), '.flow-scroll'), true)
    await room(1).click()
    await choose(page, 'Direction', 'Going on from')
    await room(7).waitFor()
    await shows(fitsIn(room(1), '.flow-scroll'), true)
    await room(2).focus()
    await page.locator('.flow-scroll').evaluate((picture) => picture.scrollTo(picture.scrollWidth, 0))
    await page.keyboard.press('Enter')
    await room(1).waitFor({ state: 'detached' })
    await shows(fitsIn(room(2), '.flow-scroll'), true)
  })
})
