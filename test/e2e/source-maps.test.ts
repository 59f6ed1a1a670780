// Errors that real builds throw, read through the maps that their own toolchains made.
import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import type { TrackedEvent } from '../../src/protocol/event'
import { useBrowser } from '../support/browser'
import { startCollector, type Collector } from '../support/collector'
import { usePhones } from '../support/phone'
import { tapmarkWith } from '../support/tapmark-command'
import { ROOT, startSite } from '../web/site'
import { eventually } from '../web/tab'
import { useH5, useWeChat } from './uni-hosts'

let collector: Collector
beforeAll(async () => void (collector = await startCollector()))
afterAll(() => collector.stop())
const browser = useBrowser()

interface Fault {
  file: string
  /** Text on the line that throws; by default the error's message. */
  code?: string
  name: string
}

/** Each build is a version of its own. Checks the error's innermost frame against the line that throws it. */
async function expectTrueLine(project: string, build: string, events: TrackedEvent[], { file, code, name }: Fault) {
  const error = events.find(({ type }) => type === 'error')!
  await collector.send([{ ...error, appVersion: build }])
  const pushed = await tapmarkWith(collector, join(ROOT, project), 'push', '--maps', build, '--app-version', build)
  expect(pushed).toMatchObject({ status: 0, stdout: expect.stringContaining(`for ${error.platform} `) })

  const lines = readFileSync(join(ROOT, project, 'src', file), 'utf8').split('\n')
  const line = lines.findIndex((text) => text.includes(code ?? `${error.props.message}`)) + 1
  const { errors } = await collector.api('/reports/errors', { appId: error.appId, appVersion: build })
  const [{ source, ...frame }, ...callers] = errors[0].frames
  expect(frame).toMatchObject({
    file: expect.stringMatching(`^(src/)?${file}$`),
    line,
    function: name,
    isLibrary: false,
  })
  expect(source.lines[line - source.firstLine]).toBe(lines[line - 1])
  const resolved = callers.filter((each: any) => each.isResolved && each.file !== frame.file)
  expect([...new Set(resolved.map((each: any) => each.isLibrary))]).toEqual([true])
}

const DEMO_FAULT = { file: 'components/Faults.tsx', name: 'Throw an error' }

describe.each(['dist/weapp', 'dist/weapp-vite'])("Taro's %s", (build) => {
  const launch = usePhones(`demo-taro/${build}`, browser)
  test('an error is traced to its line', async () => {
    const phone = await launch({ url: '/pages/me/index' })
    await phone.scrollTo('text=Throw an error')
    await phone.tap('text=Throw an error')
    await expectTrueLine('demo-taro', build, await phone.finish(), DEMO_FAULT)
  })
})

test("an error in Taro's H5 build is traced to its line", async () => {
  const site = await startSite()
  site.folder = join(ROOT, 'demo-taro/dist/h5')
  const page = await browser().newPage()
  try {
    await page.addInitScript((data) => localStorage.setItem('collector', JSON.stringify({ data })), site.url)
    await page.goto(`${site.url}/#/pages/me/index`)
    await page.getByText('Throw an error').click()
    await eventually(() => expect(site.events('error')).toHaveLength(1))
    await expectTrueLine('demo-taro', 'dist/h5', site.events(), DEMO_FAULT)
  } finally {
    await page.close()
    await site.close()
  }
})

test('an error in the template of a plain Vite site is traced to its line', async () => {
  const site = await startSite()
  site.folder = join(ROOT, 'examples/vue/dist')
  site.html = readFileSync(join(site.folder, 'index.html'), 'utf8')
  const page = await browser().newPage()
  try {
    await page.addInitScript((url) => localStorage.setItem('collector', url), site.url)
    await page.goto(`${site.url}/product/unknown`)
    await eventually(() => expect(site.events('error')).toHaveLength(1))
    await expectTrueLine('examples/vue', 'dist', site.events(), {
      file: 'pages/ProductPage.vue',
      code: 'product.name',
      name: '',
    })
  } finally {
    await page.close()
    await site.close()
  }
})

describe.each([
  ['dist/build/mp-weixin', useWeChat],
  ['dist/build/h5', useH5],
])("uni-app's %s, by Vite", (build, useHost) => {
  const open = useHost('examples/uni', browser)
  test('an error is traced to its line in a .vue file', async () => {
    const visit = await open({ url: '/pages/faults/index' })
    await visit.tap('text=in a handler')
    await expectTrueLine('examples/uni', build, await visit.finish(), { file: 'pages/faults/index.vue', name: 'fail' })
  })
})
