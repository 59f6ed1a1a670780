import { createHmac } from 'node:crypto'
import { once } from 'node:events'
import { createServer, type ServerResponse } from 'node:http'
import { json } from 'node:stream/consumers'
import type { Collector } from '../../test/support/collector'
import { cli } from './support/cli'
import { metric } from './support/http'
import { anError, visits } from './support/releases'
import { onEachStore, useStores } from './support/stores'
import { until } from './support/until'

jest.setTimeout(240_000)

let received: { url: URL; body: any }[]
let answers: ((response: ServerResponse) => void)[]
let address: string
const server = createServer(async (request, response) => {
  received.push({ url: new URL(request.url!, address), body: JSON.parse(JSON.stringify(await json(request))) })
  ;(answers.shift() ?? (() => response.end('{"errcode":0,"code":0}')))(response)
})
beforeAll(async () => {
  await once(server.listen(0, '127.0.0.1'), 'listening')
  address = `http://127.0.0.1:${(server.address() as any).port}/robot?key=the-key`
})
beforeEach(() => void ([received, answers] = [[], []]))
afterAll(() => void server.close().closeAllConnections())

const flags = (...more: string[]) => ({ args: ['--webhook', address, '--webhook-schedule', '* * * * * *', ...more] })
const broken = (message = 'no cart') => [
  ...visits('1', 60, () => [{ type: 'tap', element: 'buy', eleSn: 1 }]),
  ...visits('2', 60, (index) => (index ? [] : [anError(message)])),
]

/** Waits until the job has begun and ended once more. */
async function anotherRun(collector: Collector): Promise<void> {
  const lastRun = () => metric(collector, 'tapmark_job_last_success_timestamp_seconds{task="webhook"}')
  for (let runs = 0; runs < 2; runs++) {
    const before = await lastRun()
    await until(async () => expect(await lastRun()).not.toBe(before))
  }
}

onEachStore((stores) => {
  test('each flag and each new error is sent once, also across a restart', async () => {
    const site = await stores.newSite()
    const first = await site.start(flags())
    await first.send([...broken(), ...visits('99', 1, () => [])])
    await anotherRun(first)
    await first.stop()
    const items = [
      { kind: 'silent', text: 'The tap of "buy #1" on "Home #100" went silent: 0 seen, 60 expected' },
      { kind: 'new-error', text: 'New error "TypeError: no cart"' },
    ]
    expect(received.flatMap(({ body }) => body.items)).toEqual(expect.arrayContaining(items))
    expect(received[0].body).toMatchObject({ version: 1, appId: 'shop', appVersion: '2', against: '1' })

    const second = await site.start(flags())
    await second.send(visits('2', 10, () => [anError('no cart'), anError('no address')]))
    await anotherRun(second)
    const later = { kind: 'new-error', text: 'New error "TypeError: no address"' }
    expect(received.flatMap(({ body }) => body.items).slice(2)).toEqual([later])
  })
})

describe('the robots', () => {
  const stores = useStores()
  const sign = (key: string, text: string) => createHmac('sha256', key).update(text).digest('base64')

  async function firstMessage(events: ReturnType<typeof broken>, ...more: string[]) {
    const site = await stores.newSite()
    const filling = await site.start()
    await filling.send(events)
    await filling.stop()
    const collector = await site.start(flags(...more))
    await until(() => expect(received).not.toEqual([]))
    return { collector, ...received[0] }
  }

  test("WeCom's gets text of at most 2,048 bytes, in which an app's words mention nobody", async () => {
    const many = visits('2', 40, (index) => [anError(`${'错'.repeat(40)} ${index}`)])
    const { body } = await firstMessage([...broken('<@all>\n<at user_id="all">'), ...many], '--webhook-format', 'wecom')
    expect(body).toEqual({
      msgtype: 'text',
      text: { content: expect.stringMatching(/^Tapmark: [^<>@]*more are in the Releases view.$/) },
    })
    expect(body.text.content).toContain('＜＠all＞ ＜at')
    expect(Buffer.byteLength(body.text.content)).toBeLessThanOrEqual(2_048)
  })

  test("DingTalk's is signed in its address", async () => {
    const { url, body } = await firstMessage(broken(), '--webhook-format', 'dingtalk', '--webhook-secret', 'SEC1')
    const { key, timestamp, sign: signature } = Object.fromEntries(url.searchParams)
    expect([key, timestamp.length, signature]).toEqual(['the-key', 13, sign('SEC1', `${timestamp}\nSEC1`)])
    expect(body).toEqual({ msgtype: 'text', text: { content: expect.stringContaining('went silent') } })
  })

  test("Feishu's is signed in its body", async () => {
    const { body } = await firstMessage(broken(), '--webhook-format', 'feishu', '--webhook-secret', 'SEC2')
    expect(body).toEqual({
      timestamp: expect.stringMatching(/^\d{10}$/),
      sign: sign(`${body.timestamp}\nSEC2`, ''),
      msg_type: 'text',
      content: { text: expect.stringContaining('went silent') },
    })
  })

  test('a message that is refused is sent again, no redirect is followed, and the log never has the address', async () => {
    answers = [
      (response) => response.end('{"errcode":310000,"errmsg":"keywords not in content"}'),
      (response) => response.writeHead(307, { location: '/elsewhere' }).end(),
      (response) => response.destroy(),
    ]
    const { collector } = await firstMessage(broken(), '--webhook-format', 'dingtalk')
    await anotherRun(collector)
    expect(received.map(({ url }) => url.pathname)).toEqual(Array(4).fill('/robot'))
    expect(collector.output()).toMatch(/keywords not in content[^]*status 307[^]*did not answer/)
    expect(collector.output()).not.toContain('the-key')
  })

  test.each([
    [['--webhook', 'robot?key=the-key'], 'must be an http or https address'],
    [['--webhook-secret', 'the-key'], 'need --webhook'],
    [['--webhook', 'http://127.0.0.1:1/the-key', '--webhook-secret', 's'], 'is for the formats'],
  ])('%j is refused without its key being repeated', async (args, cause) => {
    const { code, stderr } = await cli(['serve', '--port', '0', ...args, ...(await stores.newSite()).args])
    expect([code, stderr.includes(cause), stderr.includes('the-key')]).toEqual([1, true, false])
  })
})
