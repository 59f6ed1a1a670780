import { execFileSync } from 'node:child_process'
import { once } from 'node:events'
import { readFileSync } from 'node:fs'
import { request, type RequestOptions } from 'node:https'
import { join } from 'node:path'
import { text } from 'node:stream/consumers'
import { freePorts, spawnNginx } from '../../scripts/spawn-nginx.cjs'
import { encodeBatch } from '../../src/protocol/encode'
import type { Collector } from '../../test/support/collector'
import { anEvent } from './support/events'
import { useStores } from './support/stores'

const stores = useStores()
let collector: Collector
let nginx: Awaited<ReturnType<typeof spawnNginx>>
let target: RequestOptions

beforeAll(async () => {
  const { dataDir: folder, start } = await stores.newSite()
  collector = await start({ args: ['--trust-proxy', '1', '--rate-limit', '3'] })
  const [certificate, key] = ['fullchain.pem', 'privkey.pem'].map((name) => join(folder, name))
  const making = 'req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -subj /CN=t.example.com'
  execFileSync('openssl', [...making.split(' '), '-out', certificate, '-keyout', key], { stdio: 'ignore' })
  const [port] = await freePorts(1)
  const http = readFileSync(join(__dirname, '../nginx/proxy.conf'), 'utf8')
    .replace('listen 443', `listen 127.0.0.1:${port}`)
    .replace('127.0.0.1:7480', new URL(collector.url).host)
    .replaceAll('/etc/ssl/tapmark', folder)
  nginx = await spawnNginx(folder, { main: 'events {}', http })
  target = { host: '127.0.0.1', port, servername: 't.example.com', ca: readFileSync(certificate), agent: false }
})
afterAll(async () => {
  nginx.child.kill()
  await nginx.exited
})

/** Each loopback address is a client of its own. */
async function ask(client: number, path: string, body?: string, headers = {}) {
  const method = body === undefined ? 'GET' : 'POST'
  const sending = request({ ...target, localAddress: `127.0.0.${client}`, method, path, headers }).end(body)
  const [response] = await once(sending, 'response')
  return {
    status: response.statusCode,
    body: await text(response),
    readableBy: response.headers['access-control-allow-origin'],
  }
}

test('each client has a rate limit of its own, which its own header does not escape', async () => {
  const statuses = []
  for (const claimed of [1, 2, 3, 4]) {
    const headers = { 'x-forwarded-for': `203.0.113.${claimed}` }
    statuses.push((await ask(2, '/v1/batch', encodeBatch([anEvent()]), headers)).status)
  }
  statuses.push((await ask(3, '/v1/batch', encodeBatch([anEvent()]))).status)
  expect(statuses).toEqual([200, 200, 200, 429, 200])
  expect(collector.output()).not.toContain('X-Forwarded-For')
})

test('a source map that is larger than any batch passes', async () => {
  const map = JSON.stringify({
    version: 3,
    sources: ['a.js'],
    mappings: 'AAAA',
    sourcesContent: ['x'.repeat(3_000_000)],
  })
  const path = '/api/v1/push?appId=shop&appVersion=1&kind=map&name=a.js'
  expect((await ask(5, path, map, { authorization: `Bearer ${collector.token}` })).body).toBe('{"isChanged":true}')
})

test('the largest batch, a batch in the URL, the API and the refusals pass over HTTPS', async () => {
  const large = (count: number) =>
    encodeBatch(Array.from({ length: count }, () => anEvent({ appId: 'big', props: { text: 'x'.repeat(10_000) } })))
  expect((await ask(4, '/v1/batch', large(100))).status).toBe(200)
  expect((await ask(4, `/event.png?batch=${encodeURIComponent(large(5))}`)).status).toBe(200)
  expect(await ask(4, '/v1/batch', large(110), { origin: 'https://shop.example.com' })).toEqual({
    readableBy: 'https://shop.example.com',
    status: 413,
    body: expect.stringContaining('over the limit'),
  })
  const { body } = await ask(4, '/api/v1/counters?appId=big', undefined, { authorization: `Bearer ${collector.token}` })
  expect(JSON.parse(body).counters.wechat).toBe(105)
})
