import { once } from 'node:events'
import { readdirSync, symlinkSync, truncateSync } from 'node:fs'
import { createServer } from 'node:http'
import { join } from 'node:path'
import { buffer } from 'node:stream/consumers'
import { ZipFile } from 'yazl'
import { anEvent } from '../../collector/test/support/events'
import { anError, build, sendAll, visits } from '../../collector/test/support/releases'
import { MAX_MAP_BYTES } from '../../src/plan/release'
import { startCollector, type Collector } from '../support/collector'
import { tapmarkWith } from '../support/tapmark-command'
import { writeProject, type Files } from './project'

let collector: Collector
beforeAll(async () => void (collector = await startCollector()))
afterAll(() => collector.stop())

const SOURCE = 'export function pay(cart) {\n  cart.total\n}\n'
const pay = build('../src/my_cart/pay.js', SOURCE)

let apps = 0

/** A native project with an app id of its own. */
function project(files: Files = {}, options = "appVersion: '2', trackingConf") {
  const appId = `app-${apps++}`
  const folder = writeProject({
    'app.json': '{ "pages": ["pages/home"] }',
    'pages/home.js': 'Page({})',
    'pages/home.wxml': '',
    'app.js': `import { init } from 'tapmark'
      import trackingConf from './trackingConf'
      init({ appId: '${appId}', endpoint: 'https://t.example.com', ${options} })`,
    'trackingConf.js': `import { defineTrackingConf } from 'tapmark'
      import { extra } from 'elsewhere'
      export default defineTrackingConf(
        { '/pages/home': { pageSn: 100, title: '首页', elements: { buy: { eleSn: 1 } } } },
        { events: { pay: { cents: 'number', size: ['S', undefined] }, open: { ...extra } } },
      )`,
    ...files,
  })
  return {
    appId,
    folder,
    run: (...args: string[]) => tapmarkWith(collector, folder, ...args),
    report: () => collector.api('/reports/releases', { appId }),
    async frameOf(position: string, platform: any = 'wechat') {
      await collector.send([anEvent({ appId, appVersion: '2', platform, ...anError('fault', `at ${position}`) })])
      return (await collector.api('/reports/errors', { appId })).errors[0].frames[0]
    },
  }
}

/** `rename` writes names that the library would refuse to. */
async function zipOf(files: Record<string, string | Buffer>, rename: [string, string] = ['', '']): Promise<Buffer> {
  const zip = new ZipFile()
  for (const [name, content] of Object.entries(files)) zip.addBuffer(Buffer.from(content), name)
  zip.end()
  return Buffer.from((await buffer(zip.outputStream)).toString('latin1').replaceAll(...rename), 'latin1')
}

test("push gives the plan and a build's maps under the app's own id and version, and a second changes nothing", async () => {
  const { appId, run, report, frameOf } = project({
    'out/app.wxss': '',
    'out/pay.js.map': pay.map,
    'out/a.css.map': '',
  })
  expect(await run('push', '--maps', 'out')).toMatchObject({
    status: 0,
    stdout: `Pushed the plan of 1 page and 1 source map for wechat to "${appId}" "2": 2 files changed.\n`,
    stderr: expect.stringContaining('0/2 files'),
  })
  expect((await run('push', '--maps', 'out')).stdout).toMatch(/^Nothing changed/)
  expect(await frameOf(`pay.js:${pay.at('total')}`)).toMatchObject({ file: 'src/my_cart/pay.js', line: 2 })

  const custom = (name: string, props: any) => ({ type: 'custom' as const, name, props })
  await sendAll(
    collector,
    appId,
    visits('2', 1, () => [custom('pay', { cents: 1, size: 'M' }), custom('open', { a: 1 })]),
  )
  expect((await report()).plan).toEqual({
    unseen: [expect.objectContaining({ name: 'buy', eleSn: '1', path: 'pages/home', title: '首页' })],
    unplanned: [],
    misdeclared: [{ name: 'pay', prop: 'size', fault: 'mistyped', declared: 'S', share: 1 }],
  })
})

test("a folder of several builds gives each platform its own maps, and uni-app's are found beside a build", async () => {
  const other = build('web.js', SOURCE)
  const { run, frameOf } = project({
    'dist/weapp/app.wxss': '',
    'dist/weapp/pay.js.map': pay.map,
    'dist/build/h5/index.html': '',
    'dist/build/.sourcemap/h5/pay.js.map': other.map,
  })
  expect((await run('push', '--no-plan', '--maps', 'dist')).stdout).toContain('2 source maps for web and wechat')
  expect((await run('push', '--no-plan', '--maps', 'dist', '--platform', 'wechat')).stdout).toMatch(
    /^Nothing.* 1 source map/,
  )
  expect((await run('push', '--no-plan', '--maps', 'dist', '--platform', 'qq')).stderr).toContain(
    'none has maps for qq',
  )
  expect((await run('push', '--no-plan', '--maps', 'dist/build/.sourcemap/h5')).stdout).toMatch(/^Nothing changed/)
  expect((await frameOf(`https://x.example/pay.js:${pay.at('total')}`, 'web')).file).toBe('web.js')
  expect((await frameOf(`weapp:///pay.js:${pay.at('total')}`)).file).toBe('src/my_cart/pay.js')
})

test('a site with no index.html is one build, and maps that lie outside every build are named', async () => {
  const { run, frameOf } = project({
    'site/main.html': '',
    'site/assets/index.js.map': pay.map,
    'site/docs/index.html': '',
    'site/docs/index.js.map': build('docs.js', SOURCE).map,
    'dist/weapp/app.wxss': '',
    'dist/weapp/app.js.map': pay.map,
    'dist/quickapp/app.js.map': pay.map,
  })
  expect((await run('push', '--no-plan', '--maps', 'site')).stdout).toContain('2 source maps for web')
  const frame = await frameOf(`https://x.example/assets/index.js:${pay.at('total')}`, 'web')
  expect(frame).toMatchObject({ file: 'src/my_cart/pay.js', line: 2 })
  expect(await run('push', '--no-plan', '--maps', 'dist')).toMatchObject({
    stdout: expect.stringContaining('1 source map for wechat'),
    stderr: expect.stringMatching(/Left out 1 source map .*quickapp/),
  })
})

test("a map gets its true file names and its sources from the project, and no other file's text", async () => {
  const outside = writeProject({ 'secret.js': SOURCE })
  const naming = (source: string) =>
    JSON.stringify({ ...JSON.parse(pay.map), sources: [source], sourcesContent: undefined })
  const sources = [
    'webpack://shop/._src_my_cart_pay.js',
    join(outside, 'secret.js'),
    `src/../../${outside.split('/').at(-1)}/secret.js`,
    'link.js',
    '.env',
  ]
  const { folder, run, frameOf } = project({
    'src/my_cart/pay.js': SOURCE,
    '.env': SOURCE,
    ...Object.fromEntries(sources.map((source, index) => [`out/${index}.js.map`, naming(source)])),
  })
  symlinkSync(join(outside, 'secret.js'), join(folder, 'link.js'))
  await run('push', '--maps', 'out')
  const frames = []
  for (const index of sources.keys()) frames.push(await frameOf(`${index}.js:${pay.at('total')}`))
  expect(frames[0]).toMatchObject({ file: 'src/my_cart/pay.js', function: 'pay' })
  expect(frames.map(({ source, isResolved }) => [isResolved, !!source])).toEqual(
    sources.map((_, index) => [true, !index]),
  )
})

test.each([
  ["the console's", ['__APP__/app-service.map.map', 'orders/app-service.map.map'], undefined],
  [
    "the command-line tool's",
    ['#__APP__/app-service.js.map', '#orders/app-service.js.map'],
    ['#__APP__/', '/__APP__/'],
  ],
  [
    'a repacked',
    ['地图/__APP__/app-service.js.map', '地图/orders/app-service.js.map', '__MACOSX/._a.js.map'],
    undefined,
  ],
])('%s zip from WeChat is read, and nothing of it is written to disk', async (_name, names, rename) => {
  let zip = await zipOf(Object.fromEntries(names.map((name) => [name, pay.map])), rename as any)
  if (rename) zip = Buffer.from(zip.toString('latin1').replaceAll('#orders/', '/orders/'), 'latin1')
  const { folder, run, frameOf } = project({ 'maps.zip': zip })
  const before = readdirSync(folder)
  expect((await run('push', '--maps', 'maps.zip')).stdout).toContain('2 source maps for wechat')
  for (const script of ['app-service.js', 'orders/app-service.js']) {
    expect(await frameOf(`https://usr/${script}:${pay.at('total')}`)).toMatchObject({ line: 2, function: 'pay' })
  }
  expect(readdirSync(folder)).toEqual(before)
})

test('an archive that climbs out, is too large, lies about its size, is damaged or locked, or is no zip is refused', async () => {
  const huge = await zipOf({ 'a.js.map': Buffer.alloc(MAX_MAP_BYTES + 1) })
  const lying = Buffer.from(huge)
  lying.writeUInt32LE(10, lying.lastIndexOf('PK\x01\x02') + 24)
  const sound = await zipOf({ 'a.js.map': pay.map })
  const [damaged, locked] = [Buffer.from(sound), Buffer.from(sound)]
  // In the entry's record: its checksum, and its flags.
  damaged[sound.lastIndexOf('PK\x01\x02') + 16] ^= 1
  locked[sound.lastIndexOf('PK\x01\x02') + 8] |= 1
  const { run, report } = project({
    'damaged.zip': damaged,
    'locked.zip': locked,
    'climbs.zip': await zipOf({ 'up/up/a.js.map': pay.map }, ['up/up/', '../../']),
    'huge.zip': huge,
    'lying.zip': lying,
    'text.zip': 'hello',
  })
  const causes = {
    climbs: 'leads out of it',
    huge: 'over the limit of 32 MiB',
    lying: 'too many bytes',
    damaged: '"a.js.map" is damaged',
    locked: 'it has a password',
    text: 'takes a whole zip, or a folder',
  }
  for (const [name, cause] of Object.entries(causes)) {
    const outcome = await run('push', '--no-plan', '--maps', `${name}.zip`)
    expect(outcome).toMatchObject({ status: 2, stdout: '', stderr: expect.stringContaining(cause) })
  }
  expect((await report()).versions).toEqual([])
})

test('what cannot be pushed is named with its cure', async () => {
  const { folder, run } = project({ 'empty/app.js': '', 'bad/a.js.map': '{', 'big/a.js.map': '' }, 'trackingConf')
  truncateSync(join(folder, 'big/a.js.map'), MAX_MAP_BYTES + 1)
  const cases: [string[], RegExp][] = [
    [['--app-version', ''], /must not be empty/],
    [['--maps', 'none'], /no folder or zip at none/],
    [['--maps', 'empty'], /enableSourceMap/],
    [['--maps', 'big'], /big.a.js.map is over the limit/],
    [['--maps', 'bad'], /Could not push bad.a.js.map.*not JSON/],
    [['--no-plan'], /no plan to push/],
    [['--token', 'wrong'], /did not accept the token/],
    [['--endpoint', 't.example.com'], /must be an address/],
    [['--endpoint', `${collector.url}/elsewhere`], /Check --endpoint/],
  ]
  for (const [args, cause] of cases) {
    expect(await run('push', '--app-version', '2', ...args)).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(cause),
    })
  }
  expect((await run('push')).stderr).toContain('Give --app-version')
})

test('a push tries again after a 503, and follows no redirect', async () => {
  const [asked, statuses]: [string[], number[]] = [[], [503, 307]]
  const server = createServer((request, response) => {
    asked.push(request.url!.split('?')[0])
    response.writeHead(statuses.shift()!, { location: '/elsewhere' }).end()
  })
  await once(server.listen(0, '127.0.0.1'), 'listening')
  const endpoint = `http://127.0.0.1:${(server.address() as any).port}/t/v1/batch`
  const { stderr } = await project()
    .run('push', '--endpoint', endpoint)
    .finally(() => server.close())
  expect([asked, stderr]).toEqual([['/t/api/v1/push', '/t/api/v1/push'], expect.stringContaining('It redirects')])
})

test('verdict exits 0 when clear, 1 on a flag, 3 when it is too early and 2 for an unknown app', async () => {
  const { appId, run, report } = project({}, 'trackingConf')
  const buy = { type: 'tap' as const, element: 'buy\u001b[2J', eleSn: 1 }
  expect(await run('verdict')).toMatchObject({ status: 2, stderr: expect.stringContaining('no events of the app') })
  await sendAll(collector, appId, [
    ...visits('1', 50, () => [buy]),
    ...visits('2', 50, () => [buy]),
    ...visits('3', 50, () => []),
    ...visits('4', 2, () => [], { env: 'trial' }),
  ])
  expect(await run('verdict')).toEqual({
    status: 1,
    stdout: `The tap of "buy [2J #1" on "Home #100" went silent: 0 seen, 50 expected [silent]\n1 flag: "${appId}" "3", with 50 sessions, against "2", with 50.\n`,
    stderr: '',
  })
  expect(await run('verdict', '--app-version', '2')).toMatchObject({
    status: 0,
    stdout: expect.stringMatching(/^No flag/),
  })
  expect(await run('verdict', '--against', '1.30')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('"3", "2", "1"'),
  })
  const early = await run('verdict', '--builds', 'all', '--json')
  expect([early.status, JSON.parse(early.stdout)]).toEqual([3, await report()])
})

test("verdict judges the project's own version, and names the new errors that are no flag", async () => {
  const { appId, run } = project()
  await sendAll(
    collector,
    appId,
    ['0', '1'].flatMap((version) => visits(version, 50, () => [])),
  )
  expect(await run('verdict')).toMatchObject({ status: 3, stdout: expect.stringContaining('"2" has no events') })
  expect(await run('verdict', '--app-id', appId)).toMatchObject({
    status: 0,
    stdout: expect.stringContaining('"1", with 50'),
  })
  await sendAll(
    collector,
    appId,
    visits('2', 50, (index) => (index ? [] : [anError('no cart')])),
  )
  expect(await run('verdict')).toMatchObject({
    status: 0,
    stdout: expect.stringMatching(/^New error "TypeError: no cart", 1 time: too few for a flag\nNo flag/),
  })
})
