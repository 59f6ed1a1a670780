import { execFileSync, spawn } from 'node:child_process'
import { once } from 'node:events'
import {
  appendFileSync,
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  statSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs'
import { createRequire } from 'node:module'
import { join } from 'node:path'
import { cleanEnv, COLLECTOR_CLI } from '../../scripts/spawn-collector.cjs'
import { encodeBatch } from '../../src/protocol/encode'
import type { Collector } from '../../test/support/collector'
import { cli, exported, succeed } from './support/cli'
import { anEvent, DAY_MS, manyEvents, shanghaiDay } from './support/events'
import { countersOf, post } from './support/http'
import { ownLine } from './support/logs'
import { onEachStore, useStores, type Site } from './support/stores'

jest.setTimeout(240_000)

const NOON = Date.parse('2026-03-05T12:00:00+08:00')
const duckdb = useStores()

/** Asks a DuckDB of its own, in another process, as an analyst would. */
function ask(query: string): any[] {
  const driver = createRequire(__filename).resolve('@duckdb/node-api')
  const script = `require(${JSON.stringify(driver)}).DuckDBConnection.create()
    .then((db) => db.runAndReadAll(process.argv[1])).then((rows) => console.log(JSON.stringify(rows.getRowObjectsJson())))`
  return JSON.parse(execFileSync(process.execPath, ['-e', script, query], { encoding: 'utf8' }))
}

onEachStore(
  (stores) => {
    let site: Site
    let collector: Collector
    beforeEach(async () => {
      site = await stores.newSite()
      collector = await site.start({ args: ['--retention-days', '0'] })
    })
    const run = (...args: string[]): Promise<string> => succeed([...args, ...site.args])

    test('retention deletes raw rows, keeps daily totals, and lets nothing be counted twice', async () => {
      const [old, recent] = [12, 8].map((age) => Date.now() - age * DAY_MS)
      const input = ownLine('env=h5&event=pv&key=1.5', old).repeat(2)
      const kept = anEvent({ time: recent })
      await collector.send([...manyEvents(3, { time: old, pageSn: 7 }), kept])
      await succeed(['import', '-', ...site.args], { input })
      const totals = { h5: 2, 'h5.pv': 2, 'h5.pv.1%2E5': 2, wechat: 3, 'wechat.page_view': 3, 'wechat.page_view.7': 3 }
      expect(await countersOf(collector, shanghaiDay(old))).toEqual(totals)

      await run('prune', '--retention-days', '10')
      expect(await collector.events()).toStrictEqual([kept])
      expect(await exported(site.args, 'hits')).toEqual([])
      expect(await succeed(['import', '-', ...site.args], { input })).toContain(
        'added 0 hits and 0 events, 2 for days that retention has closed',
      )
      await run('prune', '--retention-days', '10')
      expect(await countersOf(collector, shanghaiDay(old))).toEqual(totals)
    })

    test("erasing takes a user's events, their sessions' anonymous ones, or a device's, and no one else's", async () => {
      const user = `o'brien\\`
      const theirs = [anEvent(), anEvent({ userId: user }), anEvent({ userId: user, deviceId: 'tablet' })]
      const others = [
        anEvent({ userId: 'friend' }),
        anEvent({ sessionId: 'later' }),
        anEvent({ userId: user, appId: 'blog' }),
      ]
      const bad = [anEvent({ userId: user, durationMs: -1 }), anEvent({ deviceId: 'lost', durationMs: -1 })]
      const lost = anEvent({ deviceId: 'lost' })
      await collector.send([...theirs, ...others, ...bad])
      await collector.send([lost])
      expect(await run('erase', '--user', user, '--app-id', 'shop')).toBe('Erased 3 events\n')
      expect(await run('erase', '--device', 'lost')).toBe('Erased 1 event\n')
      expect(await collector.events()).toStrictEqual(others.toReversed())
      expect(await exported(site.args, 'rejected')).toEqual([])

      await collector.send([lost])
      expect(await collector.events({ deviceId: 'lost' })).toEqual([])
    })

    test('a backup taken while running restores into DuckDB and back, whole and once', async () => {
      const old = Date.now() - 200 * DAY_MS
      const events = [anEvent({ pageSn: 1, title: '\0\ud800', durationMs: 1.5 }), ...manyEvents(2)]
      const batch = JSON.parse(encodeBatch([anEvent({ time: old }), anEvent({ durationMs: -1 }), ...events]))
      await post(collector, JSON.stringify({ ...batch, dropped: { since: 1, counts: { full: 4 } } }))
      await succeed(['import', '-', ...site.args], { input: ownLine('env=h5', events[0].time) })
      await run('prune', '--retention-days', '90')
      // To DuckDB, such a path sets the columns `env` and `day`, and is a pattern that matches both backups.
      const [first, second] = ['[1]', '*'].map((name) => join(site.dataDir, 'env=prod/day=2026-01-01', name))
      expect(await run('backup', first)).toContain('Backed up 3 events, 1 hit and 1 total')

      const between = await duckdb.newSite()
      await succeed(['restore', first, ...between.args])
      await succeed(['backup', second, ...between.args])
      expect(ask(`SELECT reason, total FROM '${second.replace('*', '[*]')}/drop_reports.parquet'`)).toEqual([
        { reason: 'full', total: '4' },
      ])
      expect(JSON.parse(readFileSync(join(second, 'backup.json'), 'utf8')).tables.rejected.rows).toBe(1)
      const target = await stores.newSite()
      expect(await succeed(['restore', second, ...target.args])).toContain('added 3 events and 1 hit')
      expect(await succeed(['restore', first, ...target.args])).toContain('added 0 events and 0 hits')

      const restored = await target.start()
      await restored.send(events)
      expect(await restored.events()).toStrictEqual(events.toReversed())
      expect(await countersOf(restored, shanghaiDay(old))).toEqual({ wechat: 1, 'wechat.page_view': 1 })
      expect((await countersOf(restored, shanghaiDay(events[0].time))).h5).toBe(1)
    })

    test.each(['open', 'closed'])(
      "a backup's closed day keeps the store's own counts of it, if %s there",
      async (state) => {
        const time = Date.now() - 15 * DAY_MS
        const both = anEvent({ time })
        const [source, target] = [await duckdb.newSite(), await stores.newSite()]
        const from = await source.start()
        await from.send([both, anEvent({ time, appId: 'news' })])
        const folder = join(source.dataDir, 'backup')
        await succeed(['prune', '--retention-days', '10', ...source.args])
        await succeed(['backup', folder, ...source.args])

        const into = await target.start()
        await into.send([both, ...[1, 2].map(() => anEvent({ time, appId: 'blog' }))])
        const prune = ['prune', '--retention-days', '10', ...target.args]
        if (state === 'closed') await succeed(prune)
        for (const command of [['restore', folder, ...target.args], prune, ['restore', folder, ...target.args]]) {
          await succeed(command)
          const rows = await exported(target.args, 'counters')
          expect(rows.map((row) => `${row.app_id} ${row.total}`).sort()).toEqual(['blog 2', 'news 1', 'shop 1'])
        }
      },
    )

    test('export gives exact NDJSON, typed Parquet and CSV that a spreadsheet will not run', async () => {
      const titles = ['=1+1', '+1', '-1', '@SUM(A1)', '\t=1', ' =1', '＝1', 'a;=1', '首页, "x"\n2']
      const events = titles.map((title, index) =>
        anEvent({ time: NOON + index, title, pageSn: 7, durationMs: 2.5, userId: '\ud800' }),
      )
      await collector.send([
        anEvent({ time: NOON + DAY_MS }),
        anEvent({ time: NOON, appId: 'blog' }),
        ...events.toReversed(),
      ])
      const filter = ['--from', '2026-03-05', '--to', '2026-03-05', '--app-id', 'shop']
      expect(await exported(site.args, 'events', ...filter)).toStrictEqual(events)
      expect(await exported(site.args, 'counters', ...filter)).toEqual([
        { day: '2026-03-05', app_id: 'shop', env: 'wechat', event: 'page_view', key: '7', value: '', total: 9 },
      ])

      const [csv, parquet] = [join(site.dataDir, 'out.csv'), join(site.dataDir, "o'ut.parquet")]
      expect(await run('export', csv, ...filter)).toBe(`Wrote 9 rows of events to ${csv}\n`)
      expect(readFileSync(csv, 'utf8')).toMatch(/^\ufeff"id","time","ts","day",.*"2026-03-05T04:00:00.000Z".*,"a;=1",/s)
      const cells = ask(`SELECT title FROM read_csv('${csv}')`).map((row) => row.title)
      expect(cells).toEqual(titles.map((title, index) => (index < 7 ? `'${title}` : title)))

      await run('export', parquet, ...filter)
      expect(ask(`SELECT title, ts, day, duration_ms FROM '${parquet.replace("'", "''")}' LIMIT 1`)).toEqual([
        { title: '=1+1', ts: '2026-03-05 04:00:00', day: '2026-03-05', duration_ms: 2.5 },
      ])
    })
  },
  ['duckdb', 'clickhouse', 'clickhouse cluster'],
)

test('a backup keeps its time zone, is never written over, and is refused whole when damaged', async () => {
  const [site, target] = [await duckdb.newSite(), await duckdb.newSite()]
  const folder = join(site.dataDir, 'backup')
  await succeed(['import', '-', '--time-zone', 'UTC', ...site.args], { input: ownLine('env=h5', NOON) })
  await succeed(['backup', folder, ...site.args])
  expect((await cli(['backup', folder, ...site.args])).stderr).toContain('is not empty')
  expect((await cli(['restore', folder, '--time-zone', 'Asia/Tokyo', ...target.args])).stderr).toContain(
    'in UTC, not Asia/Tokyo',
  )
  const manifest = join(folder, 'backup.json')
  const written = readFileSync(manifest, 'utf8')
  writeFileSync(manifest, written.replace('UTC', 'Mars/Olympus'))
  expect((await cli(['restore', folder, ...target.args])).stderr).toContain('has no known time zone')
  writeFileSync(manifest, written.replace('"format": 1', '"format": "1"'))
  expect((await cli(['restore', folder, ...target.args])).stderr).toContain('has format "1", and this collector reads')

  writeFileSync(manifest, `\ufeff${written}`)
  await succeed(['prune', '--retention-days', '1', ...site.args])
  expect(await succeed(['restore', folder, ...site.args])).toContain('0 hits, left out 1 for days that retention')

  appendFileSync(join(folder, 'hits.parquet'), 'x')
  expect(await cli(['restore', folder, ...target.args])).toMatchObject({
    code: 1,
    stderr: expect.stringContaining('hits.parquet is missing or damaged'),
  })
  expect(existsSync(join(target.dataDir, 'tapmark.duckdb'))).toBe(false)
})

test('an export goes to standard output for "-", through a link to its file, which stays private, and leaves nothing when interrupted', async () => {
  const { args, dataDir } = await duckdb.newSite()
  // More than a pipe holds, so an export that nobody reads cannot end.
  await succeed(['import', '-', ...args], { input: ownLine(`env=${'x'.repeat(1000)}`, NOON).repeat(1000) })
  const [file, link, temporary] = ['out.ndjson', 'link.ndjson', 'tmp'].map((name) => join(dataDir, name))
  writeFileSync(file, '', { mode: 0o600 })
  symlinkSync(file, link)
  await succeed(['export', link, '--table', 'counters', ...args])
  expect([JSON.parse(readFileSync(file, 'utf8')).total, statSync(file).mode & 0o777]).toEqual([1000, 0o600])

  mkdirSync(temporary)
  const child = spawn(process.execPath, [COLLECTOR_CLI, 'export', '-', '--table', 'hits', ...args], {
    env: { ...cleanEnv(), TMPDIR: temporary },
  })
  await once(child.stdout, 'readable')
  expect(readdirSync(temporary)).toHaveLength(1)
  child.kill('SIGINT')
  expect([await once(child, 'exit'), readdirSync(temporary)]).toEqual([[null, 'SIGINT'], []])
})

test('a store of a later schema version is refused and left as it is', async () => {
  const site = await duckdb.newSite()
  await (await site.start()).stop()
  const attach = `ATTACH '${site.dataDir}/tapmark.duckdb' AS store;`
  ask(`${attach} UPDATE store.meta SET value = '99' WHERE name = 'schema_version'`)
  await expect(site.start()).rejects.toThrow('schema version 99')
  expect(ask(`${attach} SELECT value FROM store.meta WHERE name = 'schema_version'`)).toEqual([{ value: '99' }])
})
