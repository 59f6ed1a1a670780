// DuckDB keeps each `WITH` table that it has worked out, so these build on one another.
// They read `presence`, and the events themselves only for devices that have had several users.
import { all, sql, type Sql } from '../../store/sql'
import { following, POSITION, preceding } from '../functions'
import { ACCOUNT, DEVICE, everSeen, inApp, since, WHO, withPerson, type Among } from './sightings'

/** Each device with each of its users, and with none. Grouping comes first, as hashing every row takes longer. */
function pairsOf(table: Sql, where: Sql, place: Sql): Sql {
  return sql`
    SELECT device_key, ${DEVICE} AS handset, ${ACCOUNT} AS account, min(day) AS first_day, max(${place}) AS last_place
    FROM ${table} WHERE ${where} GROUP BY app_id, device_key, user_id`
}

const IS_SHARED = sql`device_key IN (SELECT device_key FROM handsets WHERE has_anonymous AND users > 1)`

/**
 * `spans` has the stretches of each device's time in which its anonymous events are a user's. Most devices have one
 * user, and their one stretch ends at that user's last event. Only the others' events, `onShared`, need putting in order.
 * `users` is 2 for any more than one.
 */
function spansAmong(pairs: Sql, onShared: Sql): Sql {
  const inOrder = sql`PARTITION BY handset ORDER BY place`
  return sql`
    pairs AS (${pairs}), handsets AS (
      SELECT handset, device_key, min(first_day) AS since_day, min(account) = 0 AS has_anonymous,
        CASE WHEN max(account) = 0 THEN 0 WHEN min(nullif(account, 0)) = max(account) THEN 1 ELSE 2 END AS users,
        max(account) AS sole_user, max(CASE WHEN account <> 0 THEN last_place ELSE 0 END) AS signed_until
      FROM pairs GROUP BY handset, device_key
    ), on_shared AS (
      SELECT * FROM (${onShared}) AS sightings WHERE handset IN (SELECT handset FROM handsets WHERE users > 1)
    ), spans AS (
      SELECT handset, sole_user AS owner, CAST(-1 AS BIGINT) AS after_place, signed_until AS until_place
      FROM handsets WHERE has_anonymous AND users = 1
      UNION ALL
      SELECT handset, account AS owner, coalesce(${preceding(sql`place`, inOrder)}, -1) AS after_place, place AS until_place
      FROM (
        SELECT handset, account, place, ${following(sql`account`, inOrder)} AS next_account FROM on_shared WHERE account <> 0
      ) AS signed WHERE coalesce(next_account, 0) <> account
    )`
}

export function duckDbSpans(among: Among): Sql {
  return spansAmong(
    pairsOf(sql`presence`, since(among), POSITION),
    sql`SELECT ${WHO} FROM events WHERE ${all(since(among), IS_SHARED)}`,
  )
}

export function duckDbFirstDays(among: Among): Sql {
  const pairs = sql`${pairsOf(sql`presence`, inApp(among), POSITION)}
    UNION ALL ${pairsOf(sql`first_seen`, inApp(among), sql`CAST(0 AS BIGINT)`)}`
  return sql`${spansAmong(pairs, everSeen(among, IS_SHARED))}, first_days AS (
    SELECT person, min(seen_day) AS first_day FROM (
      SELECT handset AS person, since_day AS seen_day FROM handsets WHERE users = 0
      UNION ALL SELECT sole_user AS person, since_day AS seen_day FROM handsets WHERE has_anonymous AND users = 1
      UNION ALL SELECT account AS person, first_day AS seen_day FROM pairs WHERE account <> 0
      UNION ALL SELECT person, day AS seen_day FROM ${withPerson(sql`SELECT * FROM on_shared WHERE account = 0`)}
        WHERE person <> handset
    ) AS firsts GROUP BY person
  )`
}
