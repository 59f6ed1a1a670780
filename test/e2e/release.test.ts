// The demo, and the demo built again with a mark removed and a bug added: see `demo-broken` in scripts/steps/demo.mjs.
import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { rowsOf, shows, textsOf, useDashboard } from '../../collector/test/dashboard/screen'
import { succeed } from '../../collector/test/support/cli'
import { useBrowser } from '../support/browser'
import { startCollector, type Collector } from '../support/collector'
import { usePhones } from '../support/phone'
import { tapmarkWith } from '../support/tapmark-command'

const PROJECTS = ['demo-taro', '.cache/apps/demo-broken']
const DETAIL = 'src/pages/detail/index.tsx'
const PHONES = 12
const TAPS = 4

let collector: Collector
beforeAll(async () => void (collector = await startCollector()))
afterAll(() => collector.stop())

const browser = useBrowser()
const launchers = PROJECTS.map((project) => usePhones(`${project}/dist/weapp`, browser, () => collector))
const open = useDashboard()
const rootOf = (project: string): string => join(__dirname, '../..', project)

test("the Releases view names the element that went silent, and the new error's line in its .tsx file", async () => {
  for (const launch of launchers) {
    for (let index = 0; index < PHONES; index++) {
      const phone = await launch({ url: '/pages/detail/index' })
      for (let tap = 0; tap < TAPS; tap++) await phone.tap('text=Add to cart')
      await phone.finish()
      await phone.page.close()
    }
  }
  const token = (await succeed(['token', 'create', 'ci', '--push-only', '--data', collector.dataDir])).trim()
  for (const project of PROJECTS) {
    const pushed = await tapmarkWith({ ...collector, token }, rootOf(project), 'push', '--maps', 'dist/weapp')
    expect(pushed).toMatchObject({ status: 0, stdout: expect.stringContaining('the plan of 6 pages') })
  }

  const source = readFileSync(join(rootOf(PROJECTS[1]), DETAIL), 'utf8').split('\n')
  const line = source.findIndex((text) => text.includes('product.offer.label')) + 1
  const page = await open(collector, { view: 'releases' })
  await shows(
    async () => (await textsOf(page.locator('.flags li'))())[0],
    `Went silent addToCart 211 Tap · Product 0 seen, ${PHONES * TAPS} expected`,
  )
  await shows(rowsOf(page, 'New errors'), [expect.stringContaining(`(reading 'label') | ${DETAIL}:${line} |`)])
  await shows(textsOf(page.locator('.source [aria-current=true]')), [source[line - 1].trim()])
  await shows(textsOf(page.locator('.frames summary')), [
    expect.stringContaining(`add ${DETAIL}:${line}:`),
    expect.stringMatching(/^\d+ library frames$/),
  ])

  const verdict = await tapmarkWith(collector, rootOf(PROJECTS[1]), 'verdict')
  expect(verdict).toMatchObject({
    status: 1,
    stdout: expect.stringContaining('"addToCart #211" on "Product #200" went silent'),
  })
}, 400_000)
