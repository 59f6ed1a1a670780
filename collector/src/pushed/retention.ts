import { chunks } from '../chunks'
import { sql } from '../store/sql'
import { CHORE_TIMEOUT_MS, type Store } from '../store/store'

/** ClickHouse takes 128 KB for a parameter. */
const DIGESTS_AT_ONCE = 1_000

/** Deletes what is kept of each version that has no event left, and to which nothing was pushed since `since`. */
export async function deleteEndedReleases(store: Store, since: number): Promise<void> {
  const ended = await store.query(
    sql`SELECT app_id, app_version FROM (
          SELECT app_id, app_version, pushed_at AS needed_at FROM release_files
          UNION ALL SELECT app_id, app_version, 0 AS needed_at FROM notices
          UNION ALL SELECT DISTINCT app_id, app_version, ${since} AS needed_at FROM events
        ) AS needs GROUP BY app_id, app_version HAVING max(needed_at) < ${since}`,
    { app_id: 'text', app_version: 'text' },
    CHORE_TIMEOUT_MS,
  )
  for (const { app_id, app_version } of ended) {
    const ofVersion = sql`app_id = ${app_id} AND app_version = ${app_version}`
    await store.remove('notices', ofVersion)
    await store.remove('release_files', sql`${ofVersion} AND pushed_at < ${since}`)
  }

  // Versions share the parts of a file that did not change.
  const unused = await store.query(
    sql`SELECT DISTINCT digest FROM file_parts WHERE digest NOT IN (SELECT digest FROM release_files)`,
    { digest: 'text' },
    CHORE_TIMEOUT_MS,
  )
  for (const some of chunks(unused, DIGESTS_AT_ONCE)) {
    await store.remove('file_parts', sql`digest IN ${some.map(({ digest }) => digest)}`)
  }
}
