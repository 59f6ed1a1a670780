import { execFile } from 'node:child_process'
import { join } from 'node:path'
import { pathToFileURL } from 'node:url'
import { promisify } from 'node:util'
import type { Collector } from '../../../test/support/collector'
import { DAY_MS, shanghaiDay } from '../support/events'
import { useStores } from '../support/stores'
import { goTo, rowsOf, shows, textsOf, useDashboard } from './screen'

const open = useDashboard()
const stores = useStores()
const MODULE = pathToFileURL(join(__dirname, '../../../scripts/sample-traffic.mjs'))

/** In a process of its own each time, as after a restart. */
async function sendSample({ url, token }: Collector, now: number): Promise<number> {
  const script = `import('${MODULE}').then(async (sample) => {
    await sample.pushSampleReleases('${url}', '${token}')
    return sample.sendSampleTraffic('${url}', ${now})
  }).then(String).then(console.log)`
  return Number((await promisify(execFile)(process.execPath, ['--eval', script])).stdout)
}

test('the sample fills two weeks, is stored once however often it is sent, and is labelled as generated', async () => {
  const collector = await stores.start()
  const to = shanghaiDay(Date.now() - DAY_MS)
  const [noon, night] = ['12:00', '23:00'].map((time) => Date.parse(`${to}T${time}+08:00`))
  const range = { from: shanghaiDay(noon - 13 * DAY_MS), to }
  const [untilNoon, untilNight] = [await sendSample(collector, noon), await sendSample(collector, night)]
  expect(untilNight).toBeGreaterThan(untilNoon)

  const { counters } = await collector.api('/reports/channels', range)
  expect(counters.reduce((sum: number, { total }: any) => sum + total, 0)).toBe(untilNight)
  const { current } = await collector.api('/reports/overview', range)
  expect(current.series.filter(({ pv }: any) => pv > 100)).toHaveLength(14)
  expect((await collector.api('/reports/live')).rejected).toEqual([])

  const page = await open(collector, { view: 'funnel' })
  await page.getByText('This shop and its visitors are made up.').waitFor()
  await shows(
    async () => (await page.locator('.step-figures strong').allInnerTexts()).filter((count) => count !== '0').length,
    4,
  )
  await goTo(page, 'Events')
  await shows(async () => (await rowsOf(page, 'purchase by sku')()).length, 7)
  await goTo(page, 'Shares')
  await page.getByRole('grid', { name: 'By depth' }).getByText('2', { exact: true }).first().waitFor()
  await goTo(page, 'Releases')
  await shows(
    textsOf(page.locator('.flags .badge')),
    expect.arrayContaining(['Went silent', 'Changed type', 'New error', 'Slower']),
  )
  await goTo(page, 'Retention')
  await page.getByRole('img', { name: 'Retention over time' }).waitFor()
})
