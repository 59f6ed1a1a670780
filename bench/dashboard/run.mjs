// `npm run bench -- dashboard [--events 10000000] [--runs 5] [--rate 1000] [--data DIR]`
// Times each view's report on a generated DuckDB store, while batches keep arriving. It fails if one is over its limit.
// The store is deleted afterwards. With `--data` it is kept there, and used again if it is there already.
import { existsSync, mkdtempSync, rmSync } from 'node:fs'
import { cpus, loadavg, tmpdir } from 'node:os'
import { join } from 'node:path'
import { setTimeout as sleep } from 'node:timers/promises'
import { parseArgs } from 'node:util'
import { prepare } from '../../scripts/prepare.mjs'
import { main } from '../../scripts/run.mjs'
import { startCollector } from '../collector/processes.mjs'
import { generateStore } from '../collector/store.mjs'

const DAY_MS = 86_400_000
/** The longest range holds the whole store. */
const STORE_DAYS = 30
const LIMITS_MS = { 7: 1_000, 30: 3_000 }
/** It is a dozen queries over two whole versions, and is timed only to be published. */
const WITHOUT_LIMIT = 'Releases'
const LOAD_INTERVAL_MS = 200
const DEFAULTS = { events: '10000000', runs: '5', rate: '1000' }

const VIEWS = {
  Overview: 'overview?',
  Pages: 'pages?',
  Elements: 'elements?',
  Channels: 'channels?',
  'Funnel, 4 steps': 'funnel?step=pageSn:100&step=pageSn:101&step=eleSn:3001&step=event:pay',
  Errors: 'errors?',
  Releases: 'releases?',
  Timings: 'timings?',
  Live: 'live?limit=25',
  'Live, one user': 'live?limit=200&userId=u12345',
  'Overview, one scene': 'overview?scene=1007',
  'Elements, one page': 'elements?pageSn=100',
  'Filter menus': 'choices?',
  Devices: 'devices?',
  'Events, an event by sku with a sum': 'breakdown?of=event:pay&by=props.sku&value=props.position',
  'Events, an element by sku': 'breakdown?of=eleSn:3001&by=props.sku',
  'Events, a page by parameter': 'breakdown?of=pageSn:100&by=query.id',
  'Funnel, split, with a condition':
    'funnel?step=pageSn:100&step=eleSn:3001&step=event:pay&stepWhere=2:props.position:lt:20&by=device.model',
  Shares: 'shares?by=props.sku&goal=event:pay',
  'Retention, new people by day': 'retention?',
  'Retention, active people by week': 'retention?cohort=active&period=week&returning=event:pay',
  'Paths, from any entry': 'paths?',
  'Paths, to a page': 'paths?page=pageSn:105&direction=to',
  'Paths, one model': 'paths?where=device.model:eq:M7',
  'Paths, one sku': 'paths?page=pageSn:100&where=props.sku:eq:sku-7',
  'Paths, all models but one': 'paths?where=device.model:ne:M7',
  'Pages, one model': 'pages?where=device.model:eq:M7',
  'Channels, one model': 'channels?where=device.model:eq:M7',
  'Channels, all models but one': 'channels?where=device.model:ne:M7',
  'Overview, one model': 'overview?where=device.model:eq:M7',
  'Field menu': 'fields?',
  'Value menu': 'values?field=props.sku',
}

const daysBefore = (day, count) => new Date(Date.parse(day) - count * DAY_MS).toISOString().slice(0, 10)

function readOptions() {
  const options = Object.fromEntries([...Object.keys(DEFAULTS), 'data'].map((name) => [name, { type: 'string' }]))
  const { data, ...counts } = { ...DEFAULTS, ...parseArgs({ options }).values }
  for (const [name, text] of Object.entries(counts)) {
    if (!/^[1-9]\d*$/.test(text)) throw new Error(`--${name} must be a whole number, 1 or more`)
    counts[name] = Number(text)
  }
  return { data, ...counts }
}

/** Sends `rate` events a second until the function that it resolves with is called, which gives the rate reached. */
async function startIngest(url, rate) {
  // It needs the built runtime, so it cannot be imported before `prepare`.
  const { BATCH_EVENTS, sendLoad } = await import('../collector/load.mjs')
  const started = performance.now()
  const seconds = () => (performance.now() - started) / 1000
  let [sent, isStopped] = [0, false]
  const sending = (async () => {
    for (; !isStopped; await sleep(LOAD_INTERVAL_MS)) {
      const batches = Math.floor((rate * seconds() - sent) / BATCH_EVENTS)
      if (batches) sent += (await sendLoad(url, { batches, connections: Math.min(batches, 64) })).events
    }
    return sent / seconds()
  })()
  sending.catch(() => {})
  return () => ((isStopped = true), sending)
}

async function measure(collector, { runs, rate }) {
  async function ask(path) {
    const [started, cpuBefore] = [performance.now(), collector.cpuSeconds()]
    const headers = { authorization: `Bearer ${collector.token}` }
    const response = await fetch(`${collector.url}/api/v1/reports/${path}`, { headers })
    const body = await response.json()
    if (!response.ok) throw new Error(`${path} answered ${response.status}: ${body.error}`)
    return { body, ms: performance.now() - started, cpuMs: 1000 * (collector.cpuSeconds() - cpuBefore) }
  }

  await collector.untilIdle()
  const { today } = (await ask('apps')).body
  const { counters } = (await ask(`channels?from=${daysBefore(today, 365)}`)).body
  const events = counters.reduce((sum, { total }) => sum + total, 0)
  const stopIngest = await startIngest(collector.url, rate)
  const results = Object.keys(VIEWS).flatMap((view) =>
    Object.keys(LIMITS_MS).map((days) => ({ view, days, times: [] })),
  )
  try {
    // Each round asks for every view in turn, so that none finds its own columns just read.
    for (let run = 0; run < runs; run++) {
      for (const { view, days, times } of results) {
        const from = daysBefore(today, days - 1)
        times.push(
          await ask(
            `${VIEWS[view]}&appId=shop${view === 'Filter menus' ? '' : '&builds=released'}&from=${from}&to=${today}`,
          ),
        )
      }
    }
    return { results, events, ingestRate: await stopIngest(), peakMemoryMb: collector.peakMemoryMb() }
  } finally {
    await stopIngest()
  }
}

function print({ results, events, ingestRate, peakMemoryMb }, { runs }) {
  const rows = {}
  const tooSlow = []
  for (const { view, days, times } of results) {
    const sorted = (figure) => times.map((time) => Math.round(time[figure])).sort((one, other) => one - other)
    const [median, cpu] = ['ms', 'cpuMs'].map((figure) => sorted(figure)[Math.floor(runs / 2)])
    rows[view] = {
      ...rows[view],
      [`${days} days`]: median,
      [`${days}: slowest`]: sorted('ms').at(-1),
      [`${days}: CPU`]: cpu,
    }
    if (median > LIMITS_MS[days] && view !== WITHOUT_LIMIT) tooSlow.push(`${view} for ${days} days`)
  }
  console.log(
    `Milliseconds, the median of ${runs} runs on ${events.toLocaleString('en')} events. CPU includes the ingest.`,
  )
  console.table(rows)
  console.log(
    `Ingest meanwhile: ${Math.round(ingestRate)} events a second. Peak memory: ${Math.round(peakMemoryMb)} MB.`,
  )
  console.log(`${cpus().length} × ${cpus()[0].model}, load average ${loadavg()[0].toFixed(1)}`)
  if (tooSlow.length) throw new Error(`Over the limit of 1 s for 7 days or 3 s for 30: ${tooSlow.join(', ')}`)
}

main(async () => {
  const options = readOptions()
  await prepare('runtime', 'collector')
  const dataDir = options.data ?? mkdtempSync(join(tmpdir(), 'tapmark-bench-'))
  try {
    if (!existsSync(join(dataDir, 'tapmark.duckdb'))) {
      console.error(`… Generating ${options.events.toLocaleString('en')} events`)
      await generateStore(dataDir, options.events, STORE_DAYS)
    }
    const collector = await startCollector(dataDir)
    print(await measure(collector, options).finally(collector.stop), options)
  } finally {
    if (!options.data) rmSync(dataDir, { recursive: true, force: true })
  }
})
