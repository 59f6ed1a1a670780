// ClickHouse works a `WITH` table out anew at each mention, so these do not build on one another as DuckDB's do.
import { sql, type Sql } from '../../store/sql'
import { withPerson } from './sightings'

/** The sightings of the devices that have had several users. */
function onSharedAmong(sightings: Sql): Sql {
  return sql`
    SELECT * FROM (${sightings}) WHERE handset IN (
      SELECT handset FROM (${sightings}) WHERE account <> 0 GROUP BY handset HAVING min(account) <> max(account)
    )`
}

/** An anonymous event is the `owner`'s of the next row on its device. Most devices have one user, and need one row. */
export function clickHouseSpans(sightings: Sql): Sql {
  return sql`spans AS (
    SELECT handset, account AS owner, max(place) AS until_place FROM (${sightings}) WHERE account <> 0 GROUP BY handset, account
    UNION ALL SELECT handset, account AS owner, place AS until_place FROM (${onSharedAmong(sightings)}) WHERE account <> 0
  )`
}

export function clickHouseFirstDays(sightings: Sql): Sql {
  const firsts = sql`
    SELECT handset, account, min(place) AS place, min(day) AS day FROM (${sightings}) GROUP BY handset, account
    UNION ALL SELECT * FROM (${onSharedAmong(sightings)}) WHERE account = 0`
  return sql`${clickHouseSpans(sightings)}, first_days AS (
    SELECT someone AS person, min(day) AS first_day
    FROM (SELECT arrayJoin([person, handset]) AS someone, handset, account, day FROM ${withPerson(firsts)})
    GROUP BY someone HAVING countIf(someone = handset AND account <> 0) = 0
  )`
}
