// Who did it. An event with a user id is that user's. One without is the next user's to sign in on that device, and
// the device's own if none has yet. So browsing before a sign-in is the user's, and what follows a logout is not.
// Each app has its own people.
import { all, perStore, sql, type Sql } from '../../store/sql'
import { POSITION } from '../functions'
import { clickHouseFirstDays, clickHouseSpans } from './clickhouse'
import { duckDbFirstDays, duckDbSpans } from './duckdb'
import { DEVICE, everSeen, since, WHO, type Among } from './sightings'

export { WHO, withPerson, type Among } from './sightings'

/** The condition for one user's events. It stands alone, and is quicker than finding everyone's. */
export function isOfUser(userId: string, among: Among): Sql {
  const onTheirDevices = sql`device_key IN (SELECT device_key FROM events WHERE ${since(among)} AND user_id = ${userId})`
  const nearby = sql`
    SELECT id_key, user_id, ${DEVICE} AS handset, ${POSITION} AS place FROM events
    WHERE ${all(since(among), onTheirDevices)}`
  const beforeSigningIn = sql`
    SELECT anonymous.id_key FROM (${nearby} AND user_id = '') AS anonymous
    ASOF JOIN (${nearby} AND user_id <> '') AS signed ON anonymous.handset = signed.handset AND anonymous.place <= signed.place
    WHERE signed.user_id = ${userId}`
  return sql`user_id = ${userId} OR (user_id = '' AND id_key IN (${beforeSigningIn}))`
}

/** Opens a `WITH`, for `withPerson`. */
export function peopleTables(among: Among): Sql {
  const sightings = sql`SELECT ${WHO} FROM events WHERE ${since(among)}`
  return perStore({
    duckdb: duckDbSpans(among),
    clickhouse: clickHouseSpans(sightings),
  })
}

/**
 * The same, and `first_days` (person, first_day). A device that has had a user is not in it, so a logout makes nobody
 * new. It reads all that the store has, so it takes longer.
 */
export function peopleTablesWithFirstDays(among: Among): Sql {
  return perStore({ duckdb: duckDbFirstDays(among), clickhouse: clickHouseFirstDays(everSeen(among)) })
}
