import type { TrackedEvent } from '../../src/protocol/event'
import type { Collector } from '../../test/support/collector'
import { succeed } from './support/cli'
import { anEvent } from './support/events'
import { anError, build, push } from './support/releases'
import { onEachStore, type Site } from './support/stores'

jest.setTimeout(240_000)

const SOURCE = `import { Button } from '@tarojs/components'

export default function Cart({ cart }: { cart: Cart }) {
  const total = useCallback(() => {
    const all = cart.lines.map((line) => line.offer.price); return all
  }, [cart])
  return <Button onClick={() => cart.checkout()}>{total()}</Button>
}
`
const page = build('webpack://shop/./src/pages/cart.tsx', SOURCE)
const library = build('../../node_modules/react/index.js', 'export function run(task) { task.begin() }')
/** What WeChat makes of the page's script. */
const service = build('pages/cart.js', page.code, '// one\n// two')

const brief = (frame: any): string =>
  `${frame.function} ${frame.file}:${frame.line}${frame.isLibrary ? ' library' : ''}`

onEachStore((stores) => {
  let site: Site
  let collector: Collector
  beforeAll(async () => {
    site = await stores.newSite()
    collector = await site.start()
  })

  function app(appId: string) {
    const errors = async (query = {}) => (await collector.api('/reports/errors', { appId, ...query })).errors
    const meet = (message: string, stack: string, facts: Partial<TrackedEvent> = {}) =>
      collector.send([anEvent({ appId, appVersion: '1', ...anError(message, stack), ...facts })])
    return {
      errors,
      meet,
      async pushMap(name: string, map: string | object, more = {}) {
        const answer = await push(collector, { appId, appVersion: '1', kind: 'map', name, ...more }, map)
        expect(answer.status).toBe(200)
      },
      async framesOf(stack: string, facts?: Partial<TrackedEvent>) {
        await meet('latest', stack, facts)
        return (await errors())[0].frames?.map(brief)
      },
    }
  }

  test('a late push mends an old error, with its file, line, function and source', async () => {
    const { meet, errors, pushMap } = app('late')
    await meet(
      'no price',
      [
        'TypeError: no price at 12:30:45',
        `    at weapp:///pages/cart.js:${page.at('price')}`,
        '    at Array.map (<anonymous>)',
        `    at async e.t [as run] (https://shop.example/h5/vendors.js?v=2:${library.at('begin')})`,
        '    at https://lib/WASubContext.js:1:500',
      ].join('\n'),
    )
    expect((await errors())[0].frames).toBeUndefined()

    await pushMap('pages/cart.js', page.map)
    expect((await errors())[0].frames[1]).toMatchObject({ function: 'e.t [as run]', isResolved: false })
    await pushMap('vendors.js', library.map)
    const [{ frames }] = await errors()
    expect(frames.map(brief)).toEqual([
      'total src/pages/cart.tsx:5',
      ' node_modules/react/index.js:1 library',
      ' https://lib/WASubContext.js:1 library',
    ])
    expect(frames[0]).toMatchObject({ column: 53, source: { firstLine: 2, lines: SOURCE.split('\n').slice(1, 8) } })

    const token = (await succeed(['token', 'create', 'agency', '--reports-only', ...site.args])).trim()
    const answer = await fetch(`${collector.url}/api/v1/reports/errors?appId=late`, {
      headers: { authorization: `Bearer ${token}` },
    })
    const text = await answer.text()
    expect([text.includes('src/pages/cart.tsx'), text.includes('line.offer')]).toEqual([true, false])
  })

  test("a phone's frame goes through WeChat's map and then the bundler's, and never through the bundler's alone", async () => {
    const { framesOf, pushMap } = app('phones')
    const position = service.at('checkout')
    await pushMap('pages/cart.js', page.map, { platform: 'wechat' })
    expect(await framesOf(`at v (https://usr/pages/cart.js:${page.at('price')})`)).toBeUndefined()

    const names = ['__APP__/app-service.js', 'orders/appservice.app.js', '__APP__/chunk_0.appservice.js']
    for (const name of names) await pushMap(name, service.map, { kind: 'wechat-map', platform: 'wechat' })
    const stack = [
      `    at v (https://usr/app-service.js:${position})`,
      `    at https://usr/orders/appservice.app.js:${position}`,
      `handleTap@https://usr//chunk_0.appservice.js:${position}`,
      `@https://usr//chunk_1.appservice.js:${position}`,
    ]
    expect(await framesOf(stack.join('\n'))).toEqual([
      ...names.map(() => 'onClick src/pages/cart.tsx:7'),
      ' https://usr//chunk_1.appservice.js:3',
    ])
  })

  test("a map of WeChat's that has the bundler's folded in is not followed twice", async () => {
    const { framesOf, pushMap } = app('folded')
    const both = build('price.js', 'export function a(x) { x.one.two.three.four }\n\nexport function b(y) { y.five }')
    await pushMap('price.js', both.map)
    await pushMap('__APP__/app-service.js', both.map, { kind: 'wechat-map' })
    expect(await framesOf(`at https://usr/app-service.js:${both.at('four')}`)).toEqual(['a price.js:1'])
  })

  test("only the maps of the error's own app, version and platform are used", async () => {
    const { framesOf, pushMap } = app('builds')
    const stack = `at https://shop.example/pages/cart.js:${page.at('price')}`
    await pushMap('pages/cart.js', page.map, { platform: 'web' })
    await pushMap('pages/cart.js', page.map, { appId: 'another', platform: 'alipay' })
    expect(await framesOf(stack, { platform: 'web' })).toEqual(['total src/pages/cart.tsx:5'])
    expect(await framesOf('at https://shop.example/pages/cart.js:1:98765', { platform: 'web' })).toBeUndefined()
    expect(await framesOf(stack, { platform: 'alipay' })).toBeUndefined()
    expect(await framesOf(stack, { platform: 'web', appVersion: '2' })).toBeUndefined()
  })

  test('a map in sections works, and junk in a stack or a map harms nothing', async () => {
    const { framesOf, pushMap } = app('junk')
    await pushMap('all.js', { version: 3, sections: [{ offset: { line: 4, column: 0 }, map: JSON.parse(page.map) }] })
    await pushMap('odd.js', { version: 3, sources: [null], names: 7, mappings: 'AAAA,CKAA,DDDD;;g' })
    const column = page.at('price').split(':')[1]
    const stack = [
      `at all.js:5:${column}`,
      'at all.js:0:0',
      'at odd.js:1:2',
      'at %E0%A4.js:99999:1',
      `at ${'( '.repeat(3_000)}:1:1`,
    ]
    expect(await framesOf(stack.join('\n'))).toEqual([
      'total src/pages/cart.tsx:5',
      ' all.js:0',
      ' odd.js:1',
      ' %E0%A4.js:99999',
    ])
  })

  test("Android's and iOS's wordings of a bug are one by source, and the error filter still takes each", async () => {
    const { meet, errors, pushMap } = app('wordings')
    await pushMap('cart.js', page.map)
    const [android, ios] = ["Cannot read properties of undefined (reading 'price')", 'undefined is not an object']
    for (const deviceId of ['a', 'b'])
      await meet(android, `at cart.js:${page.at('price')}`, { deviceId, sessionId: 'android' })
    await meet(ios, `t@https://x.example/cart.js:${page.at('offer')}`, { deviceId: 'b', sessionId: 'ios' })
    await meet(ios, `t@https://x.example/cart.js:${page.at('checkout')}`, { deviceId: 'c', sessionId: 'elsewhere' })
    await meet('with no stack', '')

    const summary = (rows: any[]) =>
      rows.map(({ count, visitors, error, wordings = [{ error }] }) => [
        count,
        visitors,
        ...wordings.map(({ error }: any) => error.slice(11)),
      ])
    expect(summary(await errors())).toEqual([
      [2, 2, android],
      [2, 2, ios],
      [1, 1, 'with no stack'],
    ])
    expect(summary(await errors({ group: 'source' }))).toEqual([
      [3, 2, android, ios],
      [1, 1, ios],
      [1, 1, 'with no stack'],
    ])
    const { events } = await collector.api('/reports/live', { appId: 'wordings', error: `TypeError: ${ios}` })
    expect(events.map(({ event }: any) => event.sessionId)).toEqual(['elsewhere', 'ios'])
  })
})
