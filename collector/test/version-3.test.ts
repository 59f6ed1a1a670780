// The samples were written by 0.2.0, and are never regenerated: every later release must read them.
import { readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { gunzipSync } from 'node:zlib'
import { succeed } from './support/cli'
import { onEachStore, useStores, type Site } from './support/stores'

jest.setTimeout(240_000)

const sample = (name: string): string => join(__dirname, 'fixtures/v3', name)
const { kept, erased, token } = JSON.parse(readFileSync(sample('facts.json'), 'utf8'))
const DAY = { from: '2026-12-01', to: '2026-12-01' }

async function expectWhole(site: Site): Promise<void> {
  const collector = await site.start({ args: ['--retention-days', '0'] })
  await collector.send([erased, ...kept])
  expect(await collector.events()).toStrictEqual(kept)
  // Its one device was first seen on a day that retention has closed.
  expect((await collector.api('/reports/overview', DAY)).current.totals).toMatchObject({ people: 1, newPeople: 0 })
  expect((await collector.api('/reports/errors', DAY)).errors[0].frames).toMatchObject([
    { file: 'src/pay.ts', line: 2 },
  ])
  expect((await collector.api('/reports/releases', DAY)).plan.unseen).toMatchObject([{ name: 'buy' }, { name: 'pay' }])
  const headers = { authorization: `Bearer ${token}` }
  expect((await fetch(`${collector.url}/api/v1/reports/apps`, { headers })).status).toBe(200)
}

describe('a version 3 store', () => {
  const stores = useStores()
  test('keeps its events, erasures, first sightings, plan, map and token', async () => {
    const site = await stores.newSite()
    writeFileSync(join(site.dataDir, 'tapmark.duckdb'), gunzipSync(readFileSync(sample('tapmark.duckdb.gz'))))
    await expectWhole(site)
  })
})

onEachStore((stores) => {
  test('a version 3 backup gives the same back', async () => {
    const site = await stores.newSite()
    await succeed(['restore', sample('backup'), ...site.args])
    await expectWhole(site)
  })
})
