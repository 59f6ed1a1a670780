// One row for each share and for each visit that a shared card brought, both under what is known of the share.
import { addDays } from '../calendar'
import { all, sql, type Sql } from '../store/sql'
import { textOf } from './fields'
import { first, NO_TEXT, prop } from './functions'
import { CARD_LIFE_DAYS } from './limits'
import { peopleTablesWithFirstDays, WHO, withPerson } from './people'
import { among, bySourceAlone, inRange, inScope, IS_ENTRANCE, isNarrowed, passesFilters, type Scope } from './scope'
import { doing, type Subject } from './subjects'

/** WeChat's scenes for the single page that Moments opens, and for going from there into the app. */
const IS_SINGLE_PAGE = sql`scene = '1154'`
const IS_FROM_SINGLE_PAGE = sql`scene = '1155'`

/** Opens a `WITH` that ends in the table `facts`. `ids` selects `user_text` and `device_text`. */
export function shareFacts(scope: Scope, ids: Sql, by?: string, goal?: Subject): Sql {
  const withEarlier = { ...scope, from: addDays(scope.from, -CARD_LIFE_DAYS) }
  // The filters of an event's source hold for an open too. The others choose among the shares.
  const source = bySourceAlone(scope)
  const shares = sql`
    SELECT app_id, day, ts, page_sn, path, title, ele_sn, element, ${ids}, ${prop('share_id')} AS card,
      ${prop('share_depth')} AS depth, ${by ? textOf(by) : NO_TEXT} AS split, ${WHO}
    FROM events WHERE ${all(inRange(withEarlier), passesFilters(withEarlier))} AND type = 'share'`
  const entrances = sql`
    SELECT app_id, day, session_key, ${prop('share_id')} AS card, ${prop('share_depth')} AS depth,
      ${prop('scene')} AS scene, ${WHO}
    FROM events WHERE ${inScope(source)} AND ${IS_ENTRANCE} AND props LIKE '%share_id%'`
  const goals = sql`SELECT ${WHO} FROM events WHERE ${all(inScope(source), goal ? doing(goal) : sql`1 = 0`)}`
  const ofCard = (condition: Sql): Sql =>
    sql`sum(CASE WHEN ${condition} THEN 1 ELSE 0 END) OVER (PARTITION BY app_id, card)`

  return sql`${peopleTablesWithFirstDays(among(withEarlier))},
    made AS (SELECT * FROM ${withPerson(shares)}),
    reached AS (SELECT person AS reacher, max(place) AS reached_at FROM ${withPerson(goals)} GROUP BY person),
    visits AS (
      SELECT app_id, card, min(day) AS visit_day, min(place) AS visit_place, ${first(sql`person`, sql`place`)} AS visitor,
        ${first(sql`scene`, sql`place`)} AS first_scene, max(depth) AS card_depth
      FROM ${withPerson(entrances)} WHERE card <> '' GROUP BY app_id, card, session_key
    ),
    -- The single page has storage of its own, so a visitor who goes on into the app is a second device and a second
    -- visit. Of each card's two kinds, only the more numerous count as opens, and only the second as people.
    opened AS (
      SELECT *, CASE WHEN ${IS_SINGLE_PAGE} OR ${IS_FROM_SINGLE_PAGE} THEN
          CASE WHEN (${IS_SINGLE_PAGE}) = (${ofCard(IS_SINGLE_PAGE)} >= ${ofCard(IS_FROM_SINGLE_PAGE)}) THEN 1 ELSE 0 END
        ELSE 1 END AS weight
      FROM (SELECT *, first_scene AS scene FROM visits) AS named
    ),
    facts AS (
      SELECT app_id, ts, page_sn, path, title, ele_sn, element, user_text, device_text, depth, split, 1 AS is_known,
        person AS sharer, 1 AS is_share, CASE WHEN card <> '' THEN 1 ELSE 0 END AS is_followed, 0 AS weight,
        person AS visitor, 0 AS is_visitor, 0 AS is_new, 0 AS is_converted
      FROM made WHERE ${inRange(scope)}
      UNION ALL
      SELECT opened.app_id AS app_id, coalesce(made.ts, 0) AS ts, coalesce(made.page_sn, '') AS page_sn,
        coalesce(made.path, '') AS path, coalesce(made.title, '') AS title, coalesce(made.ele_sn, '') AS ele_sn,
        coalesce(made.element, '') AS element, coalesce(made.user_text, '') AS user_text,
        coalesce(made.device_text, '') AS device_text, card_depth AS depth, made.split AS split,
        CASE WHEN made.person IS NULL THEN 0 ELSE 1 END AS is_known, coalesce(made.person, visitor) AS sharer,
        0 AS is_share, 0 AS is_followed, weight, visitor, CASE WHEN ${IS_SINGLE_PAGE} THEN 0 ELSE 1 END AS is_visitor,
        CASE WHEN first_days.first_day = visit_day THEN 1 ELSE 0 END AS is_new,
        CASE WHEN reached_at > visit_place THEN 1 ELSE 0 END AS is_converted
      FROM opened
        LEFT JOIN made ON opened.app_id = made.app_id AND opened.card = made.card
        LEFT JOIN first_days ON opened.visitor = first_days.person
        LEFT JOIN reached ON opened.visitor = reached.reacher
      -- A sharer may open their own card on another device.
      WHERE made.person <> visitor OR (made.person IS NULL AND ${isNarrowed(scope) ? sql`1 = 0` : sql`1 = 1`})
    )`
}
