import { randomBytes } from 'node:crypto'
import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { gzipSync } from 'node:zlib'
import { MAX_MAP_BYTES, MAX_MAPS, MAX_RELEASE_BYTES } from '../../src/plan/release'
import type { Collector } from '../../test/support/collector'
import { reachSharedStore } from '../src/store/shared'
import { succeed } from './support/cli'
import { anEvent, DAY_MS } from './support/events'
import { anError, build, planOf, push } from './support/releases'
import { onEachStore, useStores, type Site } from './support/stores'

jest.setTimeout(240_000)

const V1 = { appId: 'shop', appVersion: '1' }
const MAP = { ...V1, kind: 'map', name: 'pay.js' }
/** The comment takes many rows, as it cannot be compressed. */
const pay = build(
  'src/pay.js',
  `export function pay(cart) {\n  cart.total\n}\n\n\n\n// ${randomBytes(100_000).toString('hex')}`,
)
const error = (appVersion: string) => anEvent({ appVersion, ...anError(appVersion, `at pay.js:${pay.at('total')}`) })

async function filesOf(collector: Collector): Promise<string[]> {
  const { errors } = await collector.api('/reports/errors')
  return errors.map(({ frames }: any) => frames?.[0].file ?? 'unresolved')
}

let backups = 0
async function rowsIn(site: Site): Promise<{ folder: string; files: number; parts: number }> {
  const folder = join(site.dataDir, `backup-${backups++}`)
  await succeed(['backup', folder, ...site.args])
  const { tables } = JSON.parse(readFileSync(join(folder, 'backup.json'), 'utf8'))
  return { folder, files: tables.release_files.rows, parts: tables.file_parts.rows }
}

onEachStore(
  (stores) => {
    test('pushing again changes nothing, a changed file replaces the earlier one, and a backup has them', async () => {
      const site = await stores.newSite()
      const collector = await site.start()
      await collector.send([error('1')])
      expect(await push(collector, MAP, pay.map.replace('src/pay.js', 'src/wrong.js'))).toEqual({
        status: 200,
        isChanged: true,
      })
      const early = await rowsIn(site)
      expect(await filesOf(collector)).toEqual(['src/wrong.js'])

      await push(collector, MAP, pay.map)
      await push(collector, V1, planOf({ buy: 1 }))
      const { folder, ...rows } = await rowsIn(site)
      expect(await push(collector, MAP, gzipSync(`\ufeff${pay.map}`))).toEqual({ status: 200, isChanged: false })
      expect(await push(collector, V1, planOf({ buy: 1 }))).toEqual({ status: 200, isChanged: false })
      expect(await rowsIn(site)).toMatchObject(rows)

      const other = await stores.newSite()
      for (const each of [folder, early.folder, folder]) await succeed(['restore', each, ...other.args])
      const restored = await other.start()
      expect(await filesOf(restored)).toEqual(['src/pay.js'])
      expect((await restored.api('/reports/releases')).versions).toEqual([
        {
          appVersion: '1',
          events: 1,
          platforms: { wechat: 1 },
          firstDay: expect.any(String),
          lastDay: expect.any(String),
          hasPlan: true,
          maps: 1,
        },
      ])
      expect(await rowsIn(other)).toMatchObject(rows)
    })

    test("retention takes a version's files once it has no event left and was pushed long ago", async () => {
      const site = await stores.newSite()
      const clock = `data:text/javascript,${encodeURIComponent(`const { now } = Date; Date.now = () => now() - ${100 * DAY_MS}`)}`
      const longAgo = await site.start({ env: { NODE_OPTIONS: `--import=${clock}` }, args: ['--retention-days', '0'] })
      for (const appVersion of ['ended', 'in use']) await push(longAgo, { ...MAP, appVersion }, pay.map)
      await push(longAgo, { ...V1, appVersion: 'ended' }, planOf({}))
      await longAgo.stop()

      const collector = await site.start()
      await push(collector, { ...MAP, appVersion: 'to come' }, pay.map)
      await collector.send([error('in use'), { ...error('ended'), time: Date.now() - 99 * DAY_MS }])
      const before = await rowsIn(site)
      await succeed(['prune', '--retention-days', '90', ...site.args])
      expect(await rowsIn(site)).toMatchObject({ files: 2, parts: before.parts - 1 })
      expect(await filesOf(collector)).toEqual(['src/pay.js'])
    })
  },
  ['duckdb', 'clickhouse', 'clickhouse cluster'],
)

describe('at the door', () => {
  const stores = useStores()
  let site: Site
  let collector: Collector
  beforeAll(async () => {
    site = await stores.newSite()
    collector = await site.start({ args: ['--allow-app', 'shop,blog'] })
  })

  test.each<[string, object, string | Buffer | object, number, string]>([
    ['no version', { appVersion: '' }, pay.map, 400, 'needs the parameter appVersion'],
    ['an unknown platform', { platform: 'ios' }, pay.map, 400, 'platform must be one of'],
    ['an app that is not allowed', { appId: 'other' }, pay.map, 403, 'allow-list'],
    ['an empty body', {}, '', 400, 'not JSON'],
    ['JSON that is no map', {}, 'null', 400, 'not a source map'],
    ['a map with no mappings', {}, { sources: [] }, 400, 'At mappings'],
    ['a gzip that is cut short', {}, gzipSync(pay.map).subarray(0, 500), 400, 'damaged'],
    ['a gzip that unpacks past the limit', {}, gzipSync(Buffer.alloc(MAX_MAP_BYTES + 1)), 413, '32 MiB'],
    ['a plan past its limit', { kind: 'plan' }, ' '.repeat(2 ** 20 + 1), 413, '1 MiB'],
    ['a plan of a later format', { kind: 'plan' }, planOf({}, { version: 2 }), 400, 'upgrade'],
  ])('%s is refused with its cause', async (_name, query, body, status, cause) => {
    expect(await push(collector, { ...MAP, ...query }, body)).toEqual({ status, error: expect.stringContaining(cause) })
  })

  test('a token pushes only if it may, and only to its apps', async () => {
    const statusWith = async (appId: string, ...limits: string[]) => {
      const token = (await succeed(['token', 'create', `t${backups++}`, ...limits, ...site.args])).trim()
      return (await push({ ...collector, token }, { ...MAP, appId }, pay.map)).status
    }
    expect(await statusWith('shop', '--push-only', '--app-id', 'shop')).toBe(200)
    expect(await statusWith('blog', '--push-only', '--app-id', 'shop')).toBe(403)
    expect(await statusWith('shop', '--reports-only')).toBe(403)
  })

  test("a version's maps are held to a count and a size, and a push that was cut short is mended by the next", async () => {
    const store = (await reachSharedStore(site.dataDir))!
    const file = { app_id: 'shop', platform: '', kind: 'map', digest: 'none', bytes: 1, pushed_at: 1 }
    const many = Array.from({ length: MAX_MAPS }, (_, index) => ({ ...file, app_version: 'many', name: `${index}.js` }))
    await store.put('release_files', [
      ...many,
      { ...file, app_version: 'large', name: 'a.js', bytes: MAX_RELEASE_BYTES },
    ])
    expect((await push(collector, { ...MAP, appVersion: 'many' }, pay.map)).error).toContain('at most 5000')
    expect((await push(collector, { ...MAP, appVersion: 'many', name: '7.js' }, pay.map)).status).toBe(200)
    expect((await push(collector, { ...MAP, appVersion: 'large' }, pay.map)).error).toContain('at most 512 MiB')

    const map = pay.map.replace('src/pay.js', 'src/whole.js')
    await push(collector, MAP, map)
    await store.remove('file_parts', { parts: ['part = 3'] })
    await collector.send([error('1')])
    expect(await filesOf(collector)).toEqual(['unresolved'])
    expect((await push(collector, MAP, map)).isChanged).toBe(true)
    expect(await filesOf(collector)).toEqual(['src/whole.js'])
  })
})
