import { RAW_TABLES, SIDE_TABLES, sideTablesOf, type RawTable, type SideTable } from '../tables'

const LABEL = 'LowCardinality(String)'
const INSTANT = 'Int64 CODEC(Delta, ZSTD(1))'
const TEXT = 'String CODEC(ZSTD(1))'
const COMMON = `id_key Int64, id ${TEXT}, time ${INSTANT}, ts ${INSTANT}, day Date32, app_id ${LABEL}`

function tableSettings(cluster: string | undefined): string {
  // An insert is acknowledged only once it is on the disk.
  const durable = 'SETTINGS fsync_after_insert = 1, fsync_part_directory = 1'
  // A replicated table silently drops a block that it has seen before, even if its rows were deleted since. The query
  // setting against that changed its name in ClickHouse 26.2, and this one holds in every version.
  return cluster ? `${durable}, replicated_deduplication_window = 0` : durable
}

export function onCluster(cluster: string | undefined): string {
  return cluster ? ` ON CLUSTER '${cluster}'` : ''
}

/** The table that holds the rows. On a cluster, the plain name is a Distributed table in front of it. */
export function localName(table: RawTable | SideTable, cluster: string | undefined): string {
  return cluster && !(table in SIDE_TABLES) ? `${table}_local` : table
}

/** Rows with one sorting key become one row: the last, or that with the highest `version`. */
function engine(cluster: string | undefined, keeperPath: string, version?: string): string {
  const replication = cluster ? [`'/clickhouse/tapmark/{database}/${keeperPath}'`, `'{shard}-{replica}'`] : []
  return `${cluster ? 'Replicated' : ''}ReplacingMergeTree(${[...replication, ...(version ? [version] : [])].join(', ')})`
}

/** A small table, of which every node has the whole. */
function wholeTable(name: string, columns: string, order: string, cluster?: string, version?: string): string {
  return `CREATE TABLE IF NOT EXISTS ${name}${onCluster(cluster)} (${columns})
    ENGINE = ${engine(cluster, `all/${name}`, version)} ORDER BY (${order}) ${tableSettings(cluster)}`
}

/** The sorting key is the row's identity, and the sharding key is the same on every retry, so repeats meet. */
function shardedTable(name: RawTable, columns: string, shardBy: string, cluster?: string): string[] {
  const local = localName(name, cluster)
  const create = `CREATE TABLE IF NOT EXISTS ${local}${onCluster(cluster)} (${COMMON}, ${columns})
    ENGINE = ${engine(cluster, `{shard}/${name}`)} PARTITION BY day ORDER BY (time, id_key, id) ${tableSettings(cluster)}`
  const front = `CREATE TABLE IF NOT EXISTS ${name}${onCluster(cluster)} AS ${local}
    ENGINE = Distributed('${cluster}', currentDatabase(), ${local}, ${shardBy})`
  return cluster ? [create, front] : [create]
}

/** A merge replaces parts that were synced, and a replica's fetch counts towards a quorum. Neither syncs by default. */
function syncAllParts(table: string, cluster?: string): string {
  return `ALTER TABLE ${table}${onCluster(cluster)} MODIFY SETTING
    min_rows_to_fsync_after_merge = 1, min_compressed_bytes_to_fsync_after_fetch = 1`
}

export function metaTable(cluster?: string): string {
  return wholeTable('meta', 'name String, value String', 'name', cluster)
}

/**
 * ClickHouse has no transactions and collectors may start together, so each statement must be safe to repeat.
 * A released migration is never edited: add another.
 */
export function migrations(cluster?: string): string[][] {
  const events = `hour UInt8, seq Int64 CODEC(ZSTD(1)), type ${LABEL}, name ${LABEL},
    env ${LABEL}, app_version ${LABEL}, platform ${LABEL},
    device_id ${TEXT}, user_id ${TEXT}, session_id ${TEXT}, device_key Int64, session_key Int64,
    path ${LABEL}, page_sn ${LABEL}, title ${LABEL}, referrer ${LABEL}, element ${LABEL}, ele_sn ${LABEL},
    numeric_sns UInt8, duration_ms Nullable(Float64), device ${TEXT}, query ${TEXT}, props ${TEXT}, exact ${TEXT}`
  const levels = `env ${LABEL}, event ${LABEL}, key ${TEXT}, value ${TEXT}`
  const byDevice = 'cityHash64(device_id)'
  return [
    [
      ...shardedTable('events', events, byDevice, cluster),
      ...shardedTable('hits', levels, 'id_key', cluster),
      ...shardedTable('rejected', `device_id ${TEXT}, user_id ${TEXT}, reason ${TEXT}, raw ${TEXT}`, byDevice, cluster),
      ...shardedTable('drop_reports', `device_id ${TEXT}, reason ${LABEL}, total Int64`, byDevice, cluster),
      wholeTable(
        'totals',
        `day Date32, app_id ${LABEL}, ${levels}, total UInt64`,
        'day, app_id, env, event, key, value',
        cluster,
        'total',
      ),
    ],
    [
      wholeTable(
        'erasures',
        `kind ${LABEL}, digest String, app_id ${LABEL}, erased_at Int64,
         after_time Int64, after_seq Int64, until_time Int64, until_seq Int64`,
        'kind, digest, app_id, erased_at, after_time, after_seq, until_time, until_seq',
        cluster,
      ),
      wholeTable(
        'tokens',
        'digest String, name String, role String, apps String, made_at Int64, revoked_at Int64',
        'digest, revoked_at',
        cluster,
      ),
      wholeTable(
        'first_seen',
        `app_id ${LABEL}, device_id ${TEXT}, device_key Int64, user_id ${TEXT}, ts Int64, day Date32`,
        'app_id, device_key, user_id, ts',
        cluster,
      ),
      ...[...RAW_TABLES.map((table) => localName(table, cluster)), 'totals', 'meta', ...sideTablesOf(2)].map((table) =>
        syncAllParts(table, cluster),
      ),
    ],
    [
      wholeTable(
        'release_files',
        `app_id ${LABEL}, app_version ${LABEL}, platform ${LABEL}, kind ${LABEL}, name ${TEXT},
         digest String, bytes Int64, pushed_at Int64`,
        'app_id, app_version, platform, kind, name, pushed_at, digest',
        cluster,
      ),
      wholeTable(
        'file_parts',
        `app_id ${LABEL}, digest String, part Int64, parts Int64, content ${TEXT}`,
        'app_id, digest, part',
        cluster,
      ),
      wholeTable(
        'notices',
        `app_id ${LABEL}, app_version ${LABEL}, digest String`,
        'app_id, app_version, digest',
        cluster,
      ),
      ...['release_files', 'file_parts', 'notices'].map((table) => syncAllParts(table, cluster)),
    ],
  ]
}
