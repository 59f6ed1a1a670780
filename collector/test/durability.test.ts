import { execFileSync } from 'node:child_process'
import { once } from 'node:events'
import { request } from 'node:http'
import { encodeBatch } from '../../src/protocol/encode'
import type { TrackedEvent } from '../../src/protocol/event'
import type { Collector } from '../../test/support/collector'
import { TABLES } from '../src/store/tables'
import { cli } from './support/cli'
import { anEvent, DAY_MS, manyEvents } from './support/events'
import { metric, post } from './support/http'
import { onEachStore, useStores } from './support/stores'
import { until } from './support/until'

jest.setTimeout(180_000)

const MAX_BATCHES_PER_SENDER = 200
const idsOf = (events: TrackedEvent[]): string[] => events.map((event) => event.id).sort()

/** Sends from eight clients, and signals the collector in their midst. */
async function loadThenStop(collector: Collector, signal: NodeJS.Signals) {
  const acknowledged: TrackedEvent[] = []
  const unanswered: TrackedEvent[] = []
  let exit: Promise<number | null> | undefined
  async function sender(): Promise<void> {
    for (let count = 0; count < MAX_BATCHES_PER_SENDER; count++) {
      const events = manyEvents(20)
      const response = await post(collector, events).catch(() => undefined)
      if (!response?.ok) return void unanswered.push(...events)
      if (acknowledged.push(...events) > 700) exit ??= collector.stop(signal)
    }
  }
  await Promise.all(Array.from({ length: 8 }, sender))
  return { acknowledged, unanswered, code: await exit }
}

onEachStore((stores) => {
  test('after kill -9 under load every acknowledged event is there, and retries add each event once', async () => {
    const site = await stores.newSite()
    const sent: TrackedEvent[] = []
    let collector = await site.start()
    for (let round = 0; round < 2; round++) {
      const { acknowledged, unanswered } = await loadThenStop(collector, 'SIGKILL')
      collector = await site.start()
      const stored = new Set(idsOf(await collector.events()))
      expect(idsOf(acknowledged).filter((id) => !stored.has(id))).toEqual([])
      await collector.send([...acknowledged.slice(-300), ...unanswered])
      sent.push(...acknowledged, ...unanswered)
      expect(idsOf(await collector.events())).toEqual(idsOf(sent))
    }
  })

  test('SIGTERM under load answers all that it stores, and exits with 0', async () => {
    const site = await stores.newSite()
    const { acknowledged, code } = await loadThenStop(await site.start(), 'SIGTERM')
    expect(code).toBe(0)
    expect(idsOf(await (await site.start()).events())).toEqual(idsOf(acknowledged))
  })
})

describe('one collector', () => {
  const stores = useStores()

  test('finishes a request that is still arriving when SIGTERM comes', async () => {
    const site = await stores.newSite()
    const collector = await site.start()
    const event = anEvent()
    const slow = request(`${collector.url}/v1/batch`, { method: 'POST', headers: { expect: '100-continue' } })
    await once(slow, 'continue')
    const exit = collector.stop()
    await until(async () =>
      expect(
        await fetch(`${collector.url}/health`).then(
          ({ ok }) => ok,
          () => false,
        ),
      ).toBe(false),
    )
    const [response] = await once(slow.end(encodeBatch([event])), 'response')
    expect([response.resume().statusCode, await exit]).toEqual([200, 0])
    expect(await (await site.start()).events()).toStrictEqual([event])
  })

  test('answers a backlog with 503 and Retry-After, and stores just what it acknowledged', async () => {
    const collector = await stores.start({ args: ['--max-backlog', '1'] })
    const acknowledged: TrackedEvent[] = []
    let refusal: Response | undefined
    await until(async () => {
      await Promise.all(
        Array.from({ length: 20 }, async () => {
          const events = manyEvents(5)
          const response = await post(collector, events, { origin: 'https://shop.example.com' })
          if (response.ok) acknowledged.push(...events)
          else refusal = response
        }),
      )
      expect(refusal).toBeDefined()
    })
    expect([refusal!.status, (await refusal!.json()).error]).toEqual([503, expect.stringContaining('backlog')])
    expect(Object.fromEntries(refusal!.headers)).toMatchObject({
      'retry-after': '5',
      'access-control-expose-headers': 'Retry-After',
    })
    expect(idsOf(await collector.events())).toEqual(idsOf(acknowledged))
  })

  test('with too little free disk answers 503 to batches, hits and /health, and still answers queries', async () => {
    const collector = await stores.start({ args: ['--min-free-disk-mb', '999999999999'] })
    const answers = [
      await post(collector, [anEvent()]),
      await fetch(`${collector.url}/event.png?env=h5`),
      await fetch(`${collector.url}/health`),
    ]
    expect(answers.map((answer) => `${answer.status} ${answer.headers.get('retry-after')}`)).toEqual([
      '503 5',
      '503 5',
      '503 5',
    ])
    expect(await collector.events()).toEqual([])
    await until(() => expect(collector.output()).toMatch(/The disk has \d+ MB free/))
    expect((await cli(['prune', '--retention-days', '7', '--data', collector.dataDir])).stderr).toContain(
      'warning: The store still takes no events. The disk has',
    )
  })

  test('goes on answering when its own log takes no more lines', async () => {
    const collector = await stores.start({ args: ['--min-free-disk-mb', '999999999999'] })
    await once(collector.process.stderr!.destroy(), 'close')
    // Each of these is logged.
    for (let count = 0; count < 3; count++) expect((await fetch(`${collector.url}/health`)).status).toBe(503)
    expect(await collector.stop()).toBe(0)
  })

  test('answers 503 when the disk refuses a write, and carries on by itself once there is room', async () => {
    const site = await stores.newSite()
    const collector = await site.start()
    // The kernel then fails each write past this size, part of the way through, as a full disk does.
    const limitFiles = (bytes: string): unknown =>
      execFileSync('prlimit', [`--pid=${collector.process.pid}`, `--fsize=${bytes}:`])
    const [before, during] = [manyEvents(10), manyEvents(500, { props: { text: 'x'.repeat(500) } })]
    await collector.send(before)

    limitFiles('50000')
    for (let attempt = 0; attempt < 2; attempt++) {
      const response = await post(collector, during)
      expect([response.status, response.headers.get('retry-after')]).toEqual([503, '5'])
    }
    expect(await metric(collector, 'tapmark_commit_failures_total')).toBe(2)

    limitFiles('1')
    expect((await fetch(`${collector.url}/health`)).status).toBe(503)

    limitFiles('unlimited')
    expect((await fetch(`${collector.url}/health`)).status).toBe(200)
    await collector.send([...before, ...during])
    await collector.stop('SIGKILL')
    expect(idsOf(await (await site.start()).events())).toEqual(idsOf([...before, ...during]))
  })
})

onEachStore(
  (stores) => {
    test('two collectors that are given the same events at once show each one once', async () => {
      const site = await stores.newSite()
      const collectors = await Promise.all([site.start(), site.start()])
      const events = manyEvents(50, { time: Date.parse('2026-03-05T12:00:00+08:00') })
      await Promise.all(collectors.map((collector) => collector.send(events)))
      // Whether or not that raced, this is what a race leaves.
      const table = `${site.clickhouse!.database}.events`
      await site.clickhouse!.run(`SYSTEM STOP MERGES ${table}`)
      await site.clickhouse!.run(`INSERT INTO ${table} SELECT * FROM ${table}`)
      expect(Number(await site.clickhouse!.run(`SELECT count() FROM ${table}`))).toBeGreaterThanOrEqual(100)
      for (const collector of collectors) {
        expect(idsOf(await collector.events())).toEqual(idsOf(events))
        expect((await collector.api('/counters', { date: '2026-03-05' })).counters.wechat).toBe(50)
      }
    })

    test('a query that ClickHouse stops for its time is answered with 504 and the cause', async () => {
      const site = await stores.newSite()
      const collector = await site.start()
      const { run, database } = site.clickhouse!
      await run(`RENAME TABLE ${database}.totals TO ${database}.none`)
      await run(`CREATE VIEW ${database}.totals AS SELECT * FROM ${database}.none
      WHERE total > (SELECT sum(sipHash64(number)) FROM numbers(1000000000) WHERE (SELECT count() FROM ${database}.events) SETTINGS max_execution_time = 0.01)`)
      await collector.send([anEvent()])
      await expect(collector.api('/counters')).rejects.toThrow(/504: .*stopped at its limit of 30 s/)
    })

    test('an insert that fails is answered with 503, and its retry is stored', async () => {
      const site = await stores.newSite()
      const collector = await site.start()
      const alter = (change: string): Promise<string> =>
        site.clickhouse!.run(`ALTER TABLE ${site.clickhouse!.database}.events ${change}`)
      const event = anEvent()
      await alter('ADD CONSTRAINT closed CHECK seq < 0')
      expect((await post(collector, [event])).status).toBe(503)
      await alter('DROP CONSTRAINT closed')
      await collector.send([event])
      expect(await collector.events()).toStrictEqual([event])
    })
  },
  ['clickhouse'],
)

onEachStore(
  (stores) => {
    test('a retry whose rows are found is not acknowledged until an insert of them has its quorum', async () => {
      const site = await stores.newSite()
      const collector = await site.start()
      const { run, database } = site.clickhouse!
      const event = anEvent({ time: Date.now() - 3 * DAY_MS })
      await collector.send([event])
      // This is what an insert that missed its quorum leaves: rows that a look-up finds, and inserts that fail.
      await run(`ALTER TABLE ${database}.events_local ADD CONSTRAINT no_quorum CHECK seq < 0`)
      expect((await post(collector, [event])).status).toBe(503)
      await run(`ALTER TABLE ${database}.events_local DROP CONSTRAINT no_quorum`)
      // The clock has been set meanwhile, which would put a new copy in another day.
      await collector.send([event], Date.now() - DAY_MS)
      expect(await collector.events()).toStrictEqual([event])
    })

    test('every table syncs the parts that it inserts, merges and fetches', async () => {
      const site = await stores.newSite()
      await site.start()
      const { run, database } = site.clickhouse!
      const engines = await run(
        `SELECT engine_full FROM system.tables WHERE database = '${database}' AND engine LIKE '%MergeTree'`,
      )
      const synced =
        /fsync_after_insert = 1.*min_rows_to_fsync_after_merge = 1, min_compressed_bytes_to_fsync_after_fetch = 1/
      expect(engines.trim().split('\n')).toEqual(
        ['meta', ...Object.keys(TABLES).filter((table) => table !== 'presence')].map(() =>
          expect.stringMatching(synced),
        ),
      )
    })

    test('an erasure waits for a cluster whose nodes take an hour to delete', async () => {
      const site = await stores.newSite()
      const collector = await site.start()
      await collector.send([anEvent(), anEvent({ userId: 'ann' })])
      await site.clickhouse!.run('PRETEND MUTATIONS TAKE 3600')
      const outcome = await cli(['erase', '--user', 'ann', ...site.args])
      await site.clickhouse!.run('PRETEND MUTATIONS TAKE 0')
      expect([outcome.stdout, await collector.events()]).toEqual(['Erased 2 events\n', []])
    })

    test('a statement that fails on a node fails its command', async () => {
      const site = await stores.newSite()
      const collector = await site.start()
      await collector.send([anEvent()])
      const { run, database } = site.clickhouse!
      await run(`RENAME TABLE ${database}.events_local TO ${database}.frozen`)
      await run(`CREATE VIEW ${database}.events_local AS SELECT * FROM ${database}.frozen`)
      expect(await cli(['erase', '--device', 'device-1', ...site.args])).toMatchObject({ code: 1, stdout: '' })
    })
  },
  ['clickhouse cluster'],
)
