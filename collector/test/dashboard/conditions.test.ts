// What becomes of a condition on a field as one goes from view to view.
import type { Collector } from '../../../test/support/collector'
import { anEvent } from '../support/events'
import { useStores } from '../support/stores'
import { HOME, RANGE, session } from './known-events'
import { exportCsv, rowsOf, shows, textsOf, totalsOf, useDashboard } from './screen'

const open = useDashboard()
const stores = useStores()
const SHOP = { ...RANGE, appId: 'shop' }
const BUYS = { ...SHOP, view: 'events', of: 'event:buy' }
const ODD_KEYS = ['k:eq:z', 'k:ne', '"k":gt:"']
const NOTES = ['a b', 'a  b', 'a b ', 'a\nb', 'a\u00a0b']
let collector: Collector

beforeAll(async () => {
  collector = await stores.start()
  await collector.send(
    NOTES.flatMap((note, index) => {
      const odd = Object.fromEntries(ODD_KEYS.map((key) => [key, index < 2 ? 'x:eq:y' : null]))
      const facts = { deviceId: `${index}`, sessionId: `${index}`, device: { os: index ? 'iOS' : 'Android' } }
      return session('2025-03-10T09:00', facts, [
        [0, 'page_view', HOME],
        [1, 'custom', { name: 'buy', props: { sku: index < 3 ? 'vase' : 'cup', note, ...odd } }],
      ])
    }),
  )
})

test("the link to an event's sessions leaves the conditions on props behind, and keeps the others", async () => {
  const page = await open(collector, { ...BUYS, by: 'props.sku', where: 'device.os:eq:iOS' })
  await page.getByRole('rowheader', { name: 'vase' }).click()
  await shows(rowsOf(page, 'buy by sku'), ['vase | 2 | 2'])
  await page.getByRole('link', { name: 'See the sessions that had it' }).click()
  await shows(totalsOf(page), ['4', '4', '4', '–'])
})

test.each(['overview', 'pages', 'funnel', 'retention'])(
  'when a condition empties the view %s, it says why and offers to clear it',
  async (view) => {
    const page = await open(collector, { ...SHOP, view, step: 'pageSn:100', where: 'props.sku:eq:vase' })
    const hint = page.getByText('A condition tests each event by itself')
    await hint.waitFor()
    expect(await page.getByText('what was rejected').count()).toBe(0)
    await page.getByRole('button', { name: 'Clear the condition' }).press('Enter')
    await page.locator('.card').getByText('5', { exact: true }).first().waitFor()
    expect(await hint.count()).toBe(0)
  },
)

test("a funnel's step takes its own conditions to Events, beside those of the whole funnel", async () => {
  const funnel = { ...SHOP, view: 'funnel', stepWhere: '2:props.sku:eq:vase', where: 'device.os:eq:iOS' }
  const page = await open(collector, `${new URLSearchParams(funnel)}&step=pageSn:100&step=event:buy`)
  await shows(textsOf(page.locator('.step-figures strong')), ['4', '2'])
  await page.getByRole('link', { name: 'buy' }).click()
  await shows(totalsOf(page), ['2', '2'])
})

test.each(ODD_KEYS)('a row filters by its prop although the key %s holds an operator', async (key) => {
  const page = await open(collector, { ...BUYS, by: `props.${key}` })
  await page.getByRole('rowheader', { name: 'x:eq:y' }).click()
  await shows(totalsOf(page), ['2', '2'])
  await page.getByRole('button', { name: `Remove the filter ${key} is x:eq:y`, exact: true }).click()
  await page.getByRole('rowheader', { name: '(not set)' }).click()
  await shows(totalsOf(page), ['3', '3'])
})

test('a value that reads like the words for an absent or an empty one is told from them, also in CSV', async () => {
  const sources = [null, '', '(not set)', '(empty)']
  await collector.send(
    sources.map((source) => anEvent({ appId: 'words', type: 'custom', name: 'buy', props: { source } })),
  )
  const page = await open(collector, { appId: 'words', view: 'events', of: 'event:buy', by: 'props.source' })
  const values = textsOf(page.getByRole('rowheader'))
  await shows(async () => new Set(await values()), new Set(['(not set)', '(empty)', '“(not set)”', '“(empty)”']))
  const { text } = await exportCsv(page, 'buy by source')
  expect(new Set(text.trim().split('\r\n').slice(1)).size).toBe(sources.length)
})

test('values that differ only in white space are told apart on screen, and are filtered and exported as sent', async () => {
  const page = await open(collector, { ...BUYS, by: 'props.note' })
  const values = textsOf(page.getByRole('rowheader'))
  await shows(async () => new Set(await values()), new Set(['a b', 'a␣␣b', 'a b␣', 'a↵b', 'a\\u00a0b']))
  const { text } = await exportCsv(page, 'buy by note')
  for (const note of NOTES) expect(text).toContain(note)
  await page.getByRole('rowheader', { name: 'a b␣' }).click()
  await page.getByRole('button', { name: 'Remove the filter note is a b␣' }).waitFor()
  await shows(totalsOf(page), ['1', '1'])
})
