import { once } from 'node:events'
import { readFileSync, statSync, writeFileSync } from 'node:fs'
import { createServer } from 'node:http'
import type { AddressInfo } from 'node:net'
import { join } from 'node:path'
import type { Collector } from '../../test/support/collector'
import { checkTimeZone } from '../src/store/migrate'
import { cli, succeed } from './support/cli'
import { anEvent } from './support/events'
import { countersOf } from './support/http'
import { onEachStore, useStores } from './support/stores'
import { until } from './support/until'

jest.setTimeout(120_000)

const stores = useStores()

test('with no token it makes one, keeps it private, and shows the sign-in link in a log only once', async () => {
  const site = await stores.newSite()
  const first = await site.start({ token: '' })
  await first.stop()
  const file = join(site.dataDir, 'token')
  const token = readFileSync(file, 'utf8').trim()
  expect(first.output()).toContain(`Sign in: ${first.url}/#token=${token}\n`)
  expect([token.length, statSync(file).mode & 0o777]).toEqual([32, 0o600])

  const second = await site.start({ token: '' })
  expect((await fetch(`${second.url}/api/v1/events`, { headers: { authorization: `Bearer ${token}` } })).status).toBe(
    200,
  )
  expect(second.output()).not.toContain(token)

  await second.stop()
  writeFileSync(file, 'my token')
  await expect(site.start({ token: '' })).rejects.toThrow(`The token in ${file} must be printable ASCII`)
})

test('a token that is short enough to guess is taken, with a warning that does not repeat it', async () => {
  const collector = await stores.start({ token: 'pw1!' })
  await until(() => expect(collector.output()).toContain('warning: The token in --token is short enough to guess'))
  expect([await collector.events(), collector.output()]).toEqual([[], expect.not.stringContaining('pw1!')])
})

onEachStore((each) => {
  test('every command names its store, and says when it has made a new one', async () => {
    const { args, dataDir, clickhouse, start } = await each.newSite()
    const place = clickhouse
      ? `ClickHouse at ${new URL(clickhouse.url).host}, database ${clickhouse.database}`
      : dataDir
    expect((await cli(['import', '-', ...args])).stderr).toContain(`Made a new store in ${place}. If you meant`)
    const collector = await start()
    expect(collector.output()).toContain(`\nUsing the store in ${place}\n`)
    const backup = join(dataDir, 'backup')
    const commands = ['import -', 'export', 'erase --user a', 'prune --retention-days 9', 'token list']
    for (const command of [...commands.map((text) => text.split(' ')), ['backup', backup], ['restore', backup]]) {
      expect(await cli([...command, ...args])).toMatchObject({ code: 0, stderr: `Using the store in ${place}\n` })
    }
  })
})

test("a store's zone still matches after an upgrade of Node has changed its name", () => {
  expect(() => checkTimeZone('Asia/Kolkata', 'Asia/Calcutta')).not.toThrow()
})

test('settings come from the environment, a flag wins over them, and a store keeps its time zone', async () => {
  const site = await stores.newSite()
  const collector = await site.start({ env: { TAPMARK_TIME_ZONE: 'America/New_York', TAPMARK_TOKEN: 'overruled' } })
  // The clocks went forward that night, so the day had 23 hours.
  await collector.send(
    ['2026-03-08T04:59:59Z', '2026-03-08T05:00:00Z', '2026-03-09T03:59:59Z', '2026-03-09T04:00:00Z'].map((time) =>
      anEvent({ time: Date.parse(time) }),
    ),
  )
  expect((await countersOf(collector, '2026-03-08')).wechat).toBe(2)
  await expect(site.start()).rejects.toThrow('in use by another process')
  await collector.stop()
  await expect(site.start({ args: ['--time-zone', 'UTC'] })).rejects.toThrow(
    'cuts its days in America/New_York, not UTC',
  )
})

describe('the port that lends the store to commands', () => {
  let collector: Collector
  let file: string
  beforeAll(async () => {
    collector = await stores.start({ args: ['--memory-mb', '128'] })
    file = join(collector.dataDir, 'running.json')
  })
  function call(method: string, args: unknown[], token?: string): Promise<Response> {
    const { port, secret } = JSON.parse(readFileSync(file, 'utf8'))
    const headers = { authorization: `Bearer ${token ?? secret}` }
    return fetch(`http://127.0.0.1:${port}/${method}`, { method: 'POST', body: JSON.stringify(args), headers })
  }
  const query = async (text: string, ...timeoutMs: number[]): Promise<unknown> =>
    (await call('query', [{ parts: [text] }, { n: 'number' }, ...timeoutMs])).json()

  test('needs its own secret', async () => {
    const statuses = [(await call('check', [], collector.token)).status, (await call('check', [])).status]
    expect([...statuses, statSync(file).mode & 0o777]).toEqual([403, 200, 0o600])
  })

  test('reaches a DuckDB that has no more threads than its memory can serve', async () => {
    expect(await query(`SELECT current_setting('threads') AS n`)).toEqual({ result: [{ n: 1 }] })
  })

  test('stops a query at the limit that it is given, and says so', async () => {
    expect(await query('SELECT max(hash(range)) AS n FROM range(10000000000000)', 1)).toEqual({
      error: expect.stringContaining('stopped at its limit of 0.001 s'),
    })
  })
})

test('a taken port and a failing ClickHouse are named, without its password', async () => {
  const site = await stores.newSite()
  const server = createServer((_request, response) => response.writeHead(500).end('out of order'))
  await once(server.listen(0, '127.0.0.1'), 'listening')
  const { port } = server.address() as AddressInfo
  try {
    await expect(site.start({ port })).rejects.toThrow(`Could not listen on 127.0.0.1, port ${port}`)
    const { stderr } = await cli([
      'prune',
      '--retention-days=90',
      '--store',
      'clickhouse',
      '--clickhouse-url',
      `http://me:hunter2@127.0.0.1:${port}/db`,
    ])
    expect(stderr).toBe(`error: Could not use ClickHouse at 127.0.0.1:${port}: out of order\n`)
  } finally {
    server.close()
  }
})

test.each([
  ['serve --port 70000', '--port <port>.*from 0 to 65535'],
  ['serve --time-zone Mars/Olympus', '--time-zone.*name of a time zone'],
  ['serve --allow-origin https://shop.example.com/', 'write it like https://shop.example.com\\.'],
  ['serve --allow-origin https://*.com', 'subdomains of one domain'],
  ['serve --allow-origin https://shop*.example.com', 'subdomains of one domain'],
  ['serve --allow-origin *', 'subdomains of one domain'],
  ['import - --url-encoding klingon', 'name of an encoding'],
  ['token create ann --app-id=', 'must name an app'],
  ['token create a/b', 'letters, digits'],
  ['token create ann --reports-only --push-only', 'cannot be used with'],
  ['token create ann', 'There is no store in'],
  ['serve --retention-schedule daily', 'cron pattern'],
  ['serve --watch-log access.log', '--watch-log and --reopen-command go together'],
  ['serve --store clickhouse', 'needs --clickhouse-url'],
  ['serve --token 令牌', 'printable ASCII'],
  ['serve --host=', '--host.*must not be empty'],
  ['serve --store clickhouse --clickhouse-url http://127.0.0.1/db?secure=1', 'Unknown URL parameters: secure'],
  ['export --app-id=', '--app-id.*must not be empty'],
  ['export missing/out.csv', 'There is no folder missing'],
  ['export . --format csv', 'is not a plain file'],
  ['export tapmark.duckdb --format csv', 'is a store, and would be written over'],
  ['import - --data what?', 'the path has a "\\?"'],
  ['import - --data package.json', 'package.json is a file'],
  ['erase --user=', '--user or --device'],
  ['erase --user a', 'There is no store in'],
  ['prune', '--retention-days'],
  ['export out.xlsx', 'Give --format'],
  ['export --from 2026-03-06 --to 2026-03-05', 'is after --to'],
])('"%s" fails with its cause', async (command, cause) => {
  const { dataDir } = await stores.newSite()
  const { code, stderr } = await cli(command.split(' '), { env: { TAPMARK_DATA: dataDir, TAPMARK_PORT: '0' } })
  expect([code, stderr]).toEqual([1, expect.stringMatching(new RegExp(`^error: .*${cause}.*\n$`))])
})

test.each(['erase --user a --user b', 'erase --device b --app-id a --app-id b', 'export --app-id a --app-id b'])(
  '"%s" takes the last id, and warns of the other',
  async (command) => {
    const { args } = await stores.newSite()
    await succeed(['import', '-', ...args], { input: '' })
    expect(await cli([...command.split(' '), ...args])).toMatchObject({
      code: 0,
      stderr: expect.stringContaining('warning: "a" is left out'),
    })
  },
)
