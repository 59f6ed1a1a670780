// `npm run bench -- collector [events per run]`: ingest beside nginx, in CPU time. It needs Linux and nginx.
// With `--against <cli.js>`, ingest beside that other build of the collector instead.
import { execFileSync } from 'node:child_process'
import { mkdtempSync, rmSync, statSync } from 'node:fs'
import { cpus } from 'node:os'
import { join, resolve } from 'node:path'
import { parseArgs } from 'node:util'
import { prepare } from '../../scripts/prepare.mjs'
import { main, ROOT } from '../../scripts/run.mjs'
import { COLLECTOR_CLI } from '../../scripts/spawn-collector.cjs'
import { startCollector, startNginx } from './processes.mjs'
import { generateStore } from './store.mjs'

const { values, positionals } = parseArgs({ options: { against: { type: 'string' } }, allowPositionals: true })
const RUN_EVENTS = Number(positionals[0] ?? 1_000_000)
const ROUNDS = 5
const ERASED_USERS = 3
const WARM_UP_BATCHES = 2_000

/** Not the system's temporary folder, which may be in memory, where a commit costs nothing. */
async function inFolder(work) {
  const folder = mkdtempSync(join(ROOT, '.cache', 'bench-collector-'))
  try {
    return await work(folder)
  } finally {
    rmSync(folder, { recursive: true, force: true })
  }
}

/**
 * A store that has erasures checks each arriving event against them. These users are in the generated store and never
 * in the load, where their events from before the erasure would rightly be left out, and so seem lost.
 */
function eraseUsers(folder, cli = COLLECTOR_CLI) {
  for (let index = 0; index < ERASED_USERS; index++) {
    execFileSync(process.execPath, [cli, 'erase', '--user', `u${index * 100 + 1}-0`, '--data', folder], {
      stdio: 'ignore',
    })
  }
}

main(async () => {
  await prepare('runtime', 'collector', 'nginx')
  const { asPlainJson, asTapmark, BATCH_EVENTS, sendLoad } = await import('./load.mjs')

  /** `checkKept` throws unless the server kept what it acknowledged. */
  async function measure(server, encode, checkKept) {
    try {
      await server.untilIdle()
      const startSeconds = server.cpuSeconds()
      const warmUp = await sendLoad(server.url, { batches: WARM_UP_BATCHES, encode })
      const before = server.cpuSeconds()
      const sent = await sendLoad(server.url, { batches: RUN_EVENTS / BATCH_EVENTS, encode })
      await server.untilIdle()
      const perCpuSecond = sent.events / (server.cpuSeconds() - before)
      await checkKept({ events: warmUp.events + sent.events, bytes: warmUp.bytes + sent.bytes })
      return { perCpuSecond, startSeconds, batchBytes: sent.bytes / sent.requests, memoryMb: server.peakMemoryMb() }
    } finally {
      await server.stop()
    }
  }

  const nginx = (encode) =>
    inFolder(async (folder) => {
      console.error('… nginx')
      return measure(await startNginx(folder), encode, ({ bytes }) => {
        if (statSync(join(folder, 'access.log')).size < bytes) throw new Error('nginx did not log every body')
      })
    })

  const collector = (stored, cli) =>
    inFolder(async (folder) => {
      console.error(`… the collector, on a store of ${stored.toLocaleString('en')} events`)
      await generateStore(folder, stored, undefined, cli)
      if (values.against) eraseUsers(folder, cli)
      const server = await startCollector(folder, cli)
      const result = await measure(server, asTapmark, async ({ events }) => {
        const metrics = await fetch(`${server.url}/metrics`, { headers: { authorization: `Bearer ${server.token}` } })
        const kept = Number(/tapmark_stored_total\{table="events"\} (\d+)/.exec(await metrics.text())[1])
        if (kept !== events) throw new Error(`${events} distinct events were sent, and ${kept} stored`)
      })
      return { ...result, diskBytes: statSync(join(folder, 'tapmark.duckdb')).size / (stored + RUN_EVENTS) }
    })

  // They take turns, so that a change in the machine's load falls on both.
  if (values.against) {
    const costs = { other: [], this: [] }
    for (let round = 0; round < ROUNDS; round++) {
      costs.other.push(1e6 / (await collector(1_000_000, resolve(values.against))).perCpuSecond)
      costs.this.push(1e6 / (await collector(1_000_000)).perCpuSecond)
    }
    const median = (numbers) => numbers.toSorted((one, other) => one - other)[ROUNDS >> 1]
    for (const [name, each] of Object.entries(costs)) {
      console.log(`CPU µs an event, ${name} build: ${each.map((cost) => cost.toFixed(1)).join(', ')}`)
    }
    return console.log(
      `Median cost against ${values.against}: ${(median(costs.this) / median(costs.other)).toFixed(2)}×`,
    )
  }

  const results = {
    'nginx, plain JSON': await nginx(asPlainJson),
    "nginx, Tapmark's format": await nginx(asTapmark),
    'collector, 1 million stored': await collector(1_000_000),
    'collector, 10 million stored': await collector(10_000_000),
  }
  const [baseline, , small, large] = Object.values(results)
  const row = (result) => ({
    'events per CPU second': Math.round(result.perCpuSecond),
    'bytes a batch': Math.round(result.batchBytes),
    'peak MB': Math.round(result.memoryMb),
    'CPU s to start': result.startSeconds,
    ...(result.diskBytes && { 'disk bytes an event': Math.round(result.diskBytes) }),
  })
  console.log(`${RUN_EVENTS} events a run, on ${cpus().length} × ${cpus()[0].model}, Node ${process.version}`)
  console.table(Object.fromEntries(Object.entries(results).map(([name, result]) => [name, row(result)])))

  const share = Math.min(small.perCpuSecond, large.perCpuSecond) / baseline.perCpuSecond
  const growth = small.perCpuSecond / large.perCpuSecond
  console.log(`Ingest against nginx: ${share.toFixed(2)}×`)
  console.log(`Cost at 10 million against 1 million: ${growth.toFixed(2)}×`)
  console.log(`Peak memory at 10 million: ${Math.round(large.memoryMb)} MB`)
})
