// The plans and source maps in the store. No route gives one back.
import { hash } from 'node:crypto'
import { promisify } from 'node:util'
import { gunzip, gzip } from 'node:zlib'
import { inMib, MAX_MAPS, MAX_RELEASE_BYTES } from '../../../src/plan/release'
import { Refusal } from '../errors'
import { countWhere, last } from '../reports/functions'
import { sql, type Sql } from '../store/sql'
import type { Reader, Store } from '../store/store'
import { TABLES, type Row } from '../store/tables'

/** A store reads and writes about 2,000 rows at a time, and those must fit in memory several times over. */
const PART_CHARS = 8_192

export type PushedFile = Row<'release_files'>
export type FileName = Pick<PushedFile, 'app_id' | 'app_version' | 'platform' | 'kind' | 'name'>

/** A subquery of the files that match `where`, each as it was last pushed. */
export function latestFiles(where: Sql): Sql {
  const name = sql`app_id, app_version, platform, kind, name`
  const latest = (column: Sql): Sql => sql`${last(column, sql`pushed_at`)} AS ${column}`
  return sql`(
    SELECT ${name}, ${latest(sql`digest`)}, ${latest(sql`bytes`)}, ${latest(sql`pushed_at`)}
    FROM release_files WHERE ${where} GROUP BY ${name}
  ) AS files`
}

export function listFiles(store: Reader, where: Sql): Promise<PushedFile[]> {
  return store.query(sql`SELECT * FROM ${latestFiles(where)}`, TABLES.release_files)
}

function partsOf({ app_id, digest }: Pick<PushedFile, 'app_id' | 'digest'>): Sql {
  return sql`file_parts WHERE app_id = ${app_id} AND digest = ${digest}`
}

/** Nothing, for a file whose push was cut short. */
export async function readFile(store: Reader, file: PushedFile): Promise<string | undefined> {
  const rows = await store.query(sql`SELECT * FROM ${partsOf(file)}`, TABLES.file_parts)
  if (rows.length !== rows[0]?.parts) return undefined
  const pieces = rows.sort((one, other) => one.part - other.part).map(({ content }) => content)
  return (await promisify(gunzip)(Buffer.from(pieces.join(''), 'base64'))).toString()
}

async function requireRoom(store: Reader, inVersion: Sql, isSameName: Sql, bytes: number): Promise<void> {
  const [others] = await store.query(
    sql`SELECT ${countWhere(sql`kind <> 'plan'`)} AS maps, sum(bytes) AS total
        FROM ${latestFiles(sql`${inVersion} AND NOT (${isSameName})`)}`,
    { maps: 'number', total: 'number' },
  )
  if (others.maps >= MAX_MAPS) throw new Refusal(413, `A version has at most ${MAX_MAPS} source maps`)
  if (others.total + bytes > MAX_RELEASE_BYTES) {
    throw new Refusal(413, `A version's files take at most ${inMib(MAX_RELEASE_BYTES)}`)
  }
}

/** Returns whether the store changed. */
export async function saveFile(store: Store, file: FileName, content: Buffer): Promise<boolean> {
  const { app_id, app_version, platform, kind, name } = file
  const inVersion = sql`app_id = ${app_id} AND app_version = ${app_version}`
  const isSameName = sql`platform = ${platform} AND kind = ${kind} AND name = ${name}`
  const packed = await promisify(gzip)(content)
  const digest = hash('sha256', packed)
  const pieces = packed.toString('base64').match(new RegExp(`.{1,${PART_CHARS}}`, 'g'))!

  const [earlier] = await listFiles(store, sql`${inVersion} AND ${isSameName}`)
  const [{ n }] = await store.query(sql`SELECT count(*) AS n FROM ${partsOf({ app_id, digest })}`, { n: 'number' })
  const [isListed, isWhole] = [earlier?.digest === digest, n === pieces.length]
  if (isListed && isWhole) return false

  if (kind !== 'plan') await requireRoom(store, inVersion, isSameName, content.length)
  await store.check().catch(() => {
    throw new Refusal(503, 'The store cannot take files now. Its disk may be full.')
  })
  // The name goes first, as retention deletes the parts that no name leads to.
  if (!isListed) {
    const pushed_at = Math.max(Date.now(), (earlier?.pushed_at ?? 0) + 1)
    await store.put('release_files', [{ ...file, digest, bytes: content.length, pushed_at }])
  }
  if (!isWhole) {
    await store.put(
      'file_parts',
      pieces.map((piece, part) => ({ app_id, digest, part, parts: pieces.length, content: piece })),
    )
  }
  return true
}
