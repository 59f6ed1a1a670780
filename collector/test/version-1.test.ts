// The samples were written by the first release, and are never regenerated: every later one must read them.
import { readdirSync, readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { gunzipSync } from 'node:zlib'
import { cli, exported, succeed } from './support/cli'
import { anEvent } from './support/events'
import { countersOf } from './support/http'
import { ownLine } from './support/logs'
import { onEachStore, type Site } from './support/stores'

jest.setTimeout(240_000)

const sample = (name: string): string => join(__dirname, 'fixtures/v1', name)
const events = JSON.parse(readFileSync(sample('events.json'), 'utf8'))

async function layOutStore({ clickhouse, dataDir }: Site): Promise<void> {
  if (!clickhouse)
    return writeFileSync(join(dataDir, 'tapmark.duckdb'), gunzipSync(readFileSync(sample('tapmark.duckdb.gz'))))
  for (const statement of readFileSync(sample('clickhouse.sql'), 'utf8').split(';\n').filter(Boolean)) {
    await clickhouse.run(statement.replace('sample.', `${clickhouse.database}.`))
  }
}

function shapeOf(backup: string): object {
  const { madeAt, tables, ...facts } = JSON.parse(readFileSync(join(backup, 'backup.json'), 'utf8'))
  const rows = Object.entries<any>(tables).map(([table, { rows }]) => [table, rows])
  return { ...facts, madeAt: typeof madeAt, rows, files: readdirSync(backup) }
}

const restoreBackup = (site: Site): Promise<string> => succeed(['restore', sample('backup'), ...site.args])

onEachStore((stores) => {
  test('the command that first opens a version 1 store says that it has upgraded it', async () => {
    const site = await stores.newSite()
    await layOutStore(site)
    const told = async () => (await cli(['token', 'list', ...site.args])).stderr
    expect(await told()).toContain('Upgraded the store from schema version 1 to 3')
    expect(await told()).not.toContain('Upgraded')
  })

  test.each([
    ['store', layOutStore],
    ['backup', restoreBackup],
  ])('a version 1 %s gives back every table, and still knows its repeats', async (_name, load) => {
    const site = await stores.newSite()
    await load(site)
    const collector = await site.start({ args: ['--retention-days', '0'] })
    await collector.send(events)
    const input = ownLine('env=h5&event=pv&key=12&value=1', 1_772_683_200_000)
    expect(await succeed(['import', '-', ...site.args], { input })).toContain(
      'added 0 hits and 0 events, 1 already stored',
    )

    expect(await collector.events()).toStrictEqual(events)
    expect(await countersOf(collector, '2026-03-05')).toMatchObject({
      'h5.pv.12.1': 1,
      'release.custom.pay.3001': 1,
      'web.tap.home.4': 1,
    })
    expect(await countersOf(collector, '2025-01-02')).toEqual({
      wechat: 1,
      'wechat.page_view': 1,
      'wechat.page_view.9': 1,
    })
    expect(await exported(site.args, 'rejected')).toMatchObject([{ reason: 'durationMs must be a number, 0 or more' }])
    await succeed(['token', 'create', 'ann', ...site.args])
    await succeed(['backup', join(site.dataDir, 'again'), ...site.args])
    expect(JSON.parse(readFileSync(join(site.dataDir, 'again/backup.json'), 'utf8')).tables.drop_reports.rows).toBe(1)

    // The way back: a backup like the first release's own.
    await succeed(['backup', join(site.dataDir, 'back'), '--schema-version', '1', ...site.args])
    expect(shapeOf(join(site.dataDir, 'back'))).toEqual(shapeOf(sample('backup')))

    // Its user, on another phone, and its anonymous device are not new when they come back.
    await collector.send([{ deviceId: 'x', userId: 'u1' }, { deviceId: 'device-2' }, { deviceId: 'y' }].map(anEvent))
    expect((await collector.api('/reports/overview')).current.totals).toMatchObject({ people: 3, newPeople: 1 })
  })
})
