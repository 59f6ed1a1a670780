// Apps that were released before the runtime knew of crawlers still send their visits.
import { addDays } from '../calendar'
import { all, sql } from '../store/sql'
import { KEYS_AT_ONCE, type Reader } from '../store/store'
import { prop } from './functions'
import { inRangeAndApp, IS_ENTRANCE, type Scope } from './scope'

/** Other hosts use the number for other things. The CASE spares the store from parsing every launch's props. */
const IS_WECHATS = sql`platform = 'wechat'
  AND CASE WHEN props LIKE '%1129%' THEN ${prop('scene')} = '1129' ELSE false END`

/**
 * An event has no user agent, only what the runtime read from it. These are what it reads from a search engine's, and
 * from no browser in use: the phone that Googlebot and Bingbot claim, their desktop Chrome that names no system, and
 * the iPhone that Baiduspider claims.
 */
const IS_SEARCH_ENGINE = sql`platform = 'web' AND (
  (device LIKE '%"model":"Nexus 5X"%' AND device LIKE '%"osVersion":"6.0.1"%')
  OR (device LIKE '%"hostVersion":"Chrome %' AND device NOT LIKE '%"os":%')
  OR (device LIKE '%"osVersion":"9.1"%' AND device LIKE '%"hostVersion":"Safari 9.0"%'))`

/** The scope without crawlers' sessions. They are looked up once, as a report makes several queries. */
export async function withoutCrawlers(store: Reader, scope: Scope): Promise<Scope> {
  // A session can run past midnight.
  const around = { ...scope, from: addDays(scope.from, -1), to: addDays(scope.to, 1) }
  const isCrawler = sql`(${IS_WECHATS}) OR (${IS_SEARCH_ENGINE})`
  const sessions = sql`SELECT DISTINCT session_key FROM events WHERE ${all(inRangeAndApp(around), IS_ENTRANCE, isCrawler)}`
  const found = await store.query(sql`${sessions} LIMIT ${KEYS_AT_ONCE + 1}`, { session_key: 'number' })
  if (!found.length) return scope
  const keys = found.length > KEYS_AT_ONCE ? sql`(${sessions})` : found.map((row) => row.session_key)
  return { ...scope, notCrawled: sql`session_key NOT IN ${keys}` }
}
