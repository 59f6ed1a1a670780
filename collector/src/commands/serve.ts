import type { AddressInfo } from 'node:net'
import type { Command } from 'commander'
import { refuseAsMainToken } from '../access/named-tokens'
import { messageOf, UsageError } from '../errors'
import { createGroupCommit } from '../ingest/group-commit'
import { createIntake } from '../ingest/intake'
import { startJobs, type JobOptions } from '../jobs'
import { log } from '../log'
import { describeStore, openStore, type StoreOptions } from '../store/open'
import { shareStore } from '../store/shared'
import { checkToken, keptToken } from '../token'
import { guessFormat, WEBHOOK_FORMATS } from '../webhook/formats'
import {
  allowAppOption,
  cron,
  list,
  notEmpty,
  origin,
  path,
  retentionOption,
  setting,
  storeCommand,
  wholeNumber,
} from './options'

/** ClickHouse makes a part of each insert and wants few of them. */
const COMMIT_INTERVAL_MS = { duckdb: 20, clickhouse: 200 }
/** How long a shutdown waits for clients that are still sending. */
const DRAIN_TIMEOUT_MS = 10_000
const SAFE_TOKEN_CHARS = 12

interface ServeOptions extends StoreOptions, JobOptions {
  host: string
  port: number
  token?: string
  allowOrigin: string[]
  allowApp: string[]
  rateLimit: number
  trustProxy: number
  maxBacklog: number
  commitIntervalMs?: number
}

function urlOf({ address, port }: AddressInfo): string {
  const host = { '0.0.0.0': '127.0.0.1', '::': '::1' }[address] ?? address
  return `http://${host.includes(':') ? `[${host}]` : host}:${port}`
}

function nextStopSignal(): Promise<void> {
  return new Promise((resolve) => {
    for (const signal of ['SIGTERM', 'SIGINT']) process.on(signal, () => resolve())
  })
}

/** Commander would repeat a bad value, and this one holds a key. */
function checkWebhook({ webhook, webhookFormat, webhookSecret }: JobOptions): void {
  if (!webhook) {
    if (webhookFormat || webhookSecret) throw new UsageError('--webhook-format and --webhook-secret need --webhook.')
    return
  }
  const url = URL.canParse(webhook) ? new URL(webhook) : undefined
  if (!url || !/^https?:$/.test(url.protocol) || url.username || url.password) {
    throw new UsageError('--webhook must be an http or https address, with no user or password before its host.')
  }
  if (webhookSecret && !['dingtalk', 'feishu'].includes(webhookFormat ?? guessFormat(webhook))) {
    throw new UsageError('--webhook-secret is for the formats dingtalk and feishu. Put any other key in the address.')
  }
}

async function serve(options: ServeOptions): Promise<void> {
  if (options.token) checkToken(options.token, '--token')
  if (!options.watchLog !== !options.reopenCommand) {
    throw new UsageError('--watch-log and --reopen-command go together: nginx must be told when its log has moved.')
  }
  checkWebhook(options)
  // Events must still be taken when the disk under the log is full, or the log's reader has gone.
  for (const stream of [process.stdout, process.stderr]) stream.on('error', () => {})
  // Loaded here, as they take longer to load than most other commands take to run.
  const [{ createServer }, { createMetrics }] = await Promise.all([import('../http/server'), import('../metrics')])
  const stops: (() => Promise<unknown>)[] = []
  try {
    const store = await openStore(options)
    stops.push(store.close)
    const stopSignal = nextStopSignal()
    const kept = options.token ? undefined : keptToken(options.data)
    const token = kept?.token ?? options.token!
    await refuseAsMainToken(store, token)
    const metrics = createMetrics()
    const intake = createIntake(store.timeZone, options.allowApp)
    const commits = createGroupCommit(store, metrics, {
      ...options,
      intervalMs: options.commitIntervalMs ?? COMMIT_INTERVAL_MS[store.dialect],
    })
    stops.push(commits.drain)

    const app = await createServer({ ...options, store, metrics, intake, commits, token })
    await app.listen({ host: options.host, port: options.port }).catch((error) => {
      throw new UsageError(`Could not listen on ${options.host}, port ${options.port}: ${messageOf(error)}`)
    })
    stops.push(() => {
      setTimeout(() => app.server.closeAllConnections(), DRAIN_TIMEOUT_MS).unref()
      return app.close()
    })

    if (store.dialect === 'duckdb') stops.push(await shareStore(store, options.data))
    stops.push(await startJobs(store, intake, metrics, options))

    const url = urlOf(app.server.address() as AddressInfo)
    const lines = [`Tapmark collector listening on ${url}`, describeStore(store, options)]
    // Under a service manager the output is a log, so only the start that made the token shows it there.
    if (kept && (kept.isNew || process.stdout.isTTY)) lines.push(`Sign in: ${url}/#token=${encodeURIComponent(token)}`)
    if (kept) lines.push(`The token is kept in ${kept.file}`)
    console.log(lines.join('\n'))
    if (token.length < SAFE_TOKEN_CHARS) {
      const source = kept?.file ?? '--token'
      log(
        `warning: The token in ${source} is short enough to guess. Give ${SAFE_TOKEN_CHARS} or more random characters.`,
      )
    }
    await stopSignal
  } finally {
    for (const stop of stops.reverse()) await stop()
  }
}

export function serveCommand(): Command {
  return storeCommand('serve', 'take events, answer queries and serve the dashboard', [
    setting('--host <host>', 'the address to listen on', notEmpty).default('127.0.0.1'),
    setting('--port <port>', 'the port to listen on; 0 picks a free one', wholeNumber(0, 65_535)).default(7480),
    setting('--token <token>', 'guards /api and /metrics (default: one is made and kept in the data folder)'),
    setting('--allow-origin <origins>', 'the only web origins that may send', list(origin)).default([], 'any'),
    allowAppOption(),
    setting('--rate-limit <count>', 'requests a minute from one address; 0 for no limit', wholeNumber(0)).default(
      60_000,
    ),
    setting('--trust-proxy <count>', 'proxies in front, whose X-Forwarded-For is believed', wholeNumber(0)).default(0),
    setting('--max-backlog <events>', 'events that may wait for the store', wholeNumber(1)).default(50_000),
    setting(
      '--commit-interval-ms <ms>',
      'least time between commits (default: 20; 200 on ClickHouse)',
      wholeNumber(0, 5_000),
    ),
    retentionOption().default(90),
    setting('--retention-schedule <cron>', 'when old days are deleted', cron).default('0 3 * * *'),
    setting('--watch-log <file>', 'an nginx access log to split by day and import', path),
    setting('--reopen-command <command>', 'makes nginx reopen the watched log, such as "nginx -s reopen"'),
    setting('--watch-schedule <cron>', 'when the watched log is imported', cron).default('*/5 * * * *'),
    setting('--webhook <url>', "is told once of each flag and new error in an app's newest version"),
    setting('--webhook-format <format>', "what it takes (default: by the address's host, else json)").choices(
      WEBHOOK_FORMATS,
    ),
    setting('--webhook-secret <secret>', "signs the messages to DingTalk's or Feishu's robot"),
    setting('--webhook-schedule <cron>', 'when the versions are compared for it', cron).default('*/30 * * * *'),
  ]).action(serve)
}
