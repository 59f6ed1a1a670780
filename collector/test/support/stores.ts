import { spawn } from 'node:child_process'
import { randomUUID } from 'node:crypto'
import { once } from 'node:events'
import { mkdtempSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { startCollector, type Collector, type CollectorOptions } from '../../../test/support/collector'

export type StoreName = 'duckdb' | 'clickhouse' | 'clickhouse cluster'

export interface ClickHouse {
  url: string
  run(query: string): Promise<string>
  stop(): Promise<void>
}

async function startClickHouse(): Promise<ClickHouse> {
  const child = spawn(process.execPath, [join(__dirname, '../clickhouse/server.mjs')])
  let errors = ''
  child.stderr.on('data', (chunk) => (errors += chunk))
  const exited = once(child, 'close')
  const url = await Promise.race([
    once(child.stdout, 'data').then((chunk) => String(chunk).trim()),
    exited.then(() => Promise.reject(new Error(`chdb did not start: ${errors}`))),
  ])
  return {
    url,
    async run(query) {
      const response = await fetch(url, { method: 'POST', body: query })
      if (!response.ok) throw new Error(await response.text())
      return response.text()
    },
    async stop() {
      child.stdin.end()
      await exited
    },
  }
}

/** One empty store, which any number of collectors and commands may use in turn. */
export interface Site {
  dataDir: string
  /** The flags that name the store, for any command. */
  args: string[]
  /** On ClickHouse: its database, and a way to run SQL there. */
  clickhouse?: ClickHouse & { database: string }
  start(options?: CollectorOptions): Promise<Collector>
}

export interface Stores {
  name: StoreName
  newSite(): Promise<Site>
  /** Starts a collector on an empty store. */
  start(options?: CollectorOptions): Promise<Collector>
}

/**
 * Gives the enclosing block a source of empty stores. What a test starts is stopped after that test, and what
 * `beforeAll` starts is stopped after the block.
 */
export function useStores(name: StoreName = 'duckdb'): Stores {
  const afterBlock: (() => unknown)[] = []
  let cleanUps = afterBlock
  let engine: ClickHouse | undefined
  const cleanUp = async (): Promise<void> => {
    while (cleanUps.length) await cleanUps.pop()!()
    cleanUps = afterBlock
  }

  beforeAll(async () => {
    if (name === 'duckdb') return
    engine = await startClickHouse()
    afterBlock.push(engine.stop)
  })
  beforeEach(() => void (cleanUps = []))
  afterEach(cleanUp)
  afterAll(cleanUp)

  async function newSite(): Promise<Site> {
    const dataDir = mkdtempSync(join(tmpdir(), 'tapmark-site-'))
    cleanUps.push(() => rmSync(dataDir, { recursive: true, force: true }))
    const database = `t${randomUUID().replaceAll('-', '')}`
    await engine?.run(`CREATE DATABASE ${database}`)
    const storeArgs = engine ? ['--store', 'clickhouse', '--clickhouse-url', `${engine.url}/${database}`] : []
    if (name === 'clickhouse cluster') storeArgs.push('--clickhouse-cluster', 'one_node')
    return {
      dataDir,
      args: ['--data', dataDir, ...storeArgs],
      clickhouse: engine && { ...engine, database },
      async start(options = {}) {
        const collector = await startCollector({ dataDir, ...options, args: [...storeArgs, ...(options.args ?? [])] })
        cleanUps.push(() => collector.stop('SIGKILL'))
        return collector
      },
    }
  }

  return { name, newSite, start: async (options) => (await newSite()).start(options) }
}

/** Runs the same tests, with the same expected answers, on each store. `npm test` leaves ClickHouse out. */
export function onEachStore(tests: (stores: Stores) => void, names: StoreName[] = ['duckdb', 'clickhouse']): void {
  const inScope = names.filter((name) => name === 'duckdb' || process.env.TEST_SCOPE !== 'quick')
  for (const name of inScope) describe(`on ${name}`, () => tests(useStores(name)))
}
