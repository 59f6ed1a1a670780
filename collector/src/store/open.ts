import { existsSync } from 'node:fs'
import { join } from 'node:path'
import { erasingLateSignIns } from '../erasure/late-sign-ins'
import { UsageError } from '../errors'
import { makePrivateFolder } from '../folders'
import { openDuckDb } from './duckdb'
import { InUseError } from './duckdb/database'
import { checkTimeZone } from './migrate'
import { reachSharedStore } from './shared'
import type { Dialect } from './sql'
import type { Store } from './store'

export interface StoreOptions {
  data: string
  timeZone?: string
  store: Dialect
  clickhouseUrl?: string
  clickhouseCluster?: string
  memoryMb: number
  minFreeDiskMb: number
}

export const DATABASE_NAME = 'tapmark.duckdb'

function databaseFile(dataDir: string): string {
  return join(dataDir, DATABASE_NAME)
}

async function openEngine(options: StoreOptions): Promise<Store> {
  const { clickhouseUrl: url, clickhouseCluster: cluster, timeZone } = options
  if (options.store === 'clickhouse') {
    if (!url) throw new UsageError('--store clickhouse needs --clickhouse-url.')
    const { openClickHouse } = await import('./clickhouse')
    return openClickHouse({ url, cluster, timeZone })
  }
  if (url || cluster) throw new UsageError('The ClickHouse options need --store clickhouse.')
  // DuckDB takes what follows for a URL's query, and looks for its write-ahead log in another folder.
  if (options.data.includes('?')) throw new UsageError(`DuckDB cannot use ${options.data}, as the path has a "?".`)
  makePrivateFolder(options.data)
  return openDuckDb({ ...options, file: databaseFile(options.data) })
}

export async function openStore(options: StoreOptions): Promise<Store> {
  return erasingLateSignIns(await openEngine(options))
}

/** `--data` has a default that depends on the current folder, so a command could otherwise use a wrong store unseen. */
export function describeStore({ dialect, isNew }: Store, { data, clickhouseUrl }: StoreOptions): string {
  let place = data
  if (dialect === 'clickhouse') {
    // The URL may hold a password.
    const { host, pathname } = new URL(clickhouseUrl!)
    place = `ClickHouse at ${host}, database ${pathname.slice(1) || 'default'}`
  }
  if (!isNew) return `Using the store in ${place}`
  const flag = dialect === 'clickhouse' ? '--clickhouse-url' : '--data'
  return `Made a new store in ${place}. If you meant one that exists, name it with ${flag}.`
}

/**
 * Runs a command's work on the store, through the running collector if that holds it.
 * Only a command that adds data may `create` the store: for the others, a missing one is a mistyped `--data`.
 */
export async function withStore<Result>(
  options: StoreOptions & { create?: boolean },
  work: (store: Store) => Promise<Result>,
): Promise<Result> {
  if (options.store === 'duckdb' && !options.create && !existsSync(databaseFile(options.data))) {
    throw new UsageError(`There is no store in ${options.data}. Name the collector's folder with --data.`)
  }
  const store = await openStore(options).catch(async (error) => {
    const shared = error instanceof InUseError && (await reachSharedStore(options.data))
    if (!shared) throw error
    checkTimeZone(shared.timeZone, options.timeZone)
    return shared
  })
  console.error(describeStore(store, options))
  try {
    return await work(store)
  } finally {
    await store.close()
  }
}
