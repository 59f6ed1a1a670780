// `npm start` builds everything, starts the collector and serves the demo in tapmark-preview until it is interrupted.
// `npm start -- --port 8000 --collector-port 8001` chooses the ports; 0 picks a free one.
import { randomBytes } from 'node:crypto'
import { once } from 'node:events'
import { mkdtempSync, rmSync } from 'node:fs'
import { createServer } from 'node:net'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { parseArgs } from 'node:util'
import { prepare } from './prepare.mjs'
import { main, ROOT } from './run.mjs'
import { spawnCollector } from './spawn-collector.cjs'

const DEFAULT_PORTS = { port: 7481, 'collector-port': 7480 }

async function isFree(port) {
  const probe = createServer().listen(port, '127.0.0.1')
  const error = await once(probe, 'listening').then(
    () => undefined,
    (reason) => reason,
  )
  await new Promise((resolve) => probe.close(resolve))
  return !error
}

/** A port that was asked for must be had. A default one that is taken gives way to any free one. */
async function choosePort(flag, given) {
  if (given === undefined) return (await isFree(DEFAULT_PORTS[flag])) ? DEFAULT_PORTS[flag] : 0
  if (!/^\d+$/.test(given) || given > 65_535) throw new Error(`--${flag} must be from 0 to 65535, not "${given}".`)
  if (!(await isFree(Number(given)))) throw new Error(`--${flag} ${given} is in use, or not open to this user.`)
  return Number(given)
}

/** Its data is temporary. */
async function startCollector(port) {
  const token = randomBytes(16).toString('hex')
  const data = mkdtempSync(join(tmpdir(), 'tapmark-playground-'))
  const { child, listening, exited } = spawnCollector(['--port', `${port}`, '--data', data], {
    env: { TAPMARK_TOKEN: token },
    showErrors: true,
  })
  const ended = exited.finally(() => rmSync(data, { recursive: true, force: true }))
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.on(signal, () => child.kill())
  process.on('exit', () => child.kill())
  return { url: await listening, token, ended, isStopping: () => child.killed }
}

main(async () => {
  const { values } = parseArgs({ options: { port: { type: 'string' }, 'collector-port': { type: 'string' } } })
  const port = await choosePort('port', values.port)
  const collectorPort = await choosePort('collector-port', values['collector-port'])
  await prepare('build', 'demo-weapp')

  const { startServer } = await import('../preview/dist/server.js')
  const { pushSampleReleases, SAMPLE_APP_ID, sendSampleTraffic } = await import('./sample-traffic.mjs')
  const collector = await startCollector(collectorPort)
  const signedIn = (query) => `${collector.url}/?${query}#token=${collector.token}`
  const dashboardUrl = signedIn('appId=shop&view=live')
  const folder = join(ROOT, 'demo-taro/dist/weapp')
  const storage = { collector: collector.url }
  const playground = await startServer({ folder, allow: [collector.url], storage, dashboardUrl, port })
  console.log(`\n  Playground  ${playground.url}\n\n… Meanwhile, loading generated traffic for the dashboard`)
  Promise.all([sendSampleTraffic(collector.url), pushSampleReleases(collector.url, collector.token)]).then(
    () => console.log(`\n  Dashboard   ${signedIn(`appId=${SAMPLE_APP_ID}`)}\n\nPress Ctrl+C to stop.`),
    (error) => collector.isStopping() || console.error(error.message),
  )

  const code = await collector.ended
  await playground.close()
  if (code) throw new Error(`The collector ended with ${code}.`)
})
