import { Refusal } from '../errors'
import { readChoice, readWholeNumber } from '../parameters'
import { all, identifier, join, sql, type Sql } from '../store/sql'
import type { PathLink, PathStep } from './contract'
import { asText, following, hashOf, POSITION, preceding } from './functions'
import { MAX_PATH_DEPTH, PAGES_PER_PATH_STEP } from './limits'
import { BY_PAGE, namingApps, PAGE_COLUMNS, PAGE_KEY, PAGE_NAME } from './names'
import { PAGE_FILTERS, PATH_DIRECTIONS } from './options'
import { inScope, sessionsMeeting, sessionsWith, type Answer, type Question } from './scope'
import { doing, isPage, readSubject } from './subjects'

const DEFAULT_DEPTH = 3
/** Stands for all the pages of a step that are not among its busiest. */
const OTHERS = 'others'

/**
 * Follows each session from its first view of a page, forwards or backwards. With no page, it follows every session
 * forwards from its entry or backwards from its exit.
 */
export async function paths({ store, scope, parameters }: Question): Answer<'paths'> {
  const page = readSubject(parameters, 'page')
  if (page && !isPage(page)) throw new Refusal(400, 'page must be pageSn:value or path:value')
  const direction = readChoice(parameters, 'direction', PATH_DIRECTIONS)
  const depth = readWholeNumber(parameters, 'depth', MAX_PATH_DEPTH) ?? DEFAULT_DEPTH
  const where = all(inScope({ ...scope, where: [] }, PAGE_FILTERS), sql`type = 'page_view'`)
  // The conditions keep whole sessions, as leaving out a view would show a move that nobody made.
  const isFollowed = all(
    scope.where.length > 0 && sql`session_key IN (${sessionsMeeting(scope)})`,
    page && sql`session_key IN (${sessionsWith(scope, all(where, doing(page)))})`,
  )

  const inOrder = sql`PARTITION BY session_key ORDER BY place`
  const views = sql`
    SELECT session_key, ${POSITION} AS place, ${PAGE_KEY} AS page, ${hashOf(sql`app_id, page_sn, path, query`)} AS address,
      ${page ? doing(page) : sql`true`} AS is_start
    FROM events WHERE ${all(where, isFollowed)}`
  // A return from the background, or a reload, shows the same page with the same parameters again.
  const moves = sql`
    SELECT session_key, place, page, is_start
    FROM (SELECT *, ${preceding(sql`address`, inOrder)} AS last_address FROM (${views}) AS views) AS compared
    WHERE last_address IS NULL OR last_address <> address`
  // One more than is shown, to tell who went on from the last step.
  const offsets = Array.from({ length: depth + 2 }, (_, offset) => offset)
  const at = (offset: number): Sql => identifier(`page${offset}`)
  const further = direction === 'from' ? following : preceding
  const startingPlace = page || direction === 'from' ? sql`min` : sql`max`
  const pagesOnward = offsets.map(
    (offset) => sql`${offset ? further(sql`page`, inOrder, offset) : sql`page`} AS ${at(offset)}`,
  )
  const route = join(offsets.map(at))
  const hops = offsets.slice(0, -1).map(
    (offset) => sql`
      SELECT ${offset} AS step, ${at(offset)} AS here, ${at(offset + 1)} AS there, sum(n) AS sessions FROM routes
      WHERE ${at(offset)} IS NOT NULL GROUP BY here, there`,
  )
  const shownAs = (step: Sql, column: Sql): Sql => sql`
    CASE WHEN ${column} IS NULL THEN ''
      WHEN (${step}, coalesce(${column}, 0)) IN (SELECT step, here FROM busiest) THEN ${asText(column)} ELSE ${OTHERS} END`

  const found = await store.query(
    sql`WITH routes AS (
          SELECT ${route}, count(*) AS n FROM (
            SELECT place, ${join(pagesOnward)},
              ${startingPlace}(CASE WHEN is_start THEN place END) OVER (PARTITION BY session_key) AS starting_place
            FROM (${moves}) AS moves
          ) AS onward WHERE place = starting_place GROUP BY ${route}
        ), hops AS (${join(hops, sql` UNION ALL `)}), busiest AS (
          SELECT step, here FROM (
            SELECT step, here, row_number() OVER (PARTITION BY step ORDER BY sum(sessions) DESC, here) AS standing
            FROM hops GROUP BY step, here
          ) AS ranked WHERE standing <= ${PAGES_PER_PATH_STEP}
        )
        SELECT step, ${shownAs(sql`step`, sql`here`)} AS source, ${shownAs(sql`step + 1`, sql`there`)} AS target,
          sum(sessions) AS n
        FROM hops GROUP BY step, source, target`,
    { step: 'number', source: 'text', target: 'text', n: 'number' },
  )

  const keys = [...new Set(found.map((hop) => hop.source))]
  const named = await store.query(
    sql`SELECT * FROM (
          SELECT ${asText(sql`min(${PAGE_KEY})`)} AS id, ${PAGE_NAME} FROM events WHERE ${where} GROUP BY ${BY_PAGE}
        ) AS named WHERE id IN ${keys}`,
    { id: 'text', ...PAGE_COLUMNS },
  )
  const names = new Map(namingApps(scope, named).map(({ id, ...name }) => [id, name]))
  return { direction, ...toFlow(found, (id) => names.get(id) ?? null) }
}

function toFlow(
  hops: { step: number; source: string; target: string; n: number }[],
  nameOf: (id: string) => PathStep[number]['page'],
): { steps: PathStep[]; links: PathLink[] } {
  const columns: (PathStep[number] & { id: string })[][] = []
  for (const { step, source, target, n } of hops) {
    const column = (columns[step] ??= [])
    let node = column.find(({ id }) => id === source)
    if (!node) column.push((node = { id: source, page: nameOf(source), sessions: 0, ended: 0 }))
    node.sessions += n
    if (!target) node.ended += n
  }
  const sortKey = ({ page }: PathStep[number]): string => JSON.stringify(page)
  for (const column of columns) {
    column.sort(
      (one, other) =>
        Number(!one.page) - Number(!other.page) ||
        other.sessions - one.sessions ||
        (sortKey(one) < sortKey(other) ? -1 : 1),
    )
  }
  const indexOf = (step: number, wanted: string): number => columns[step].findIndex(({ id }) => id === wanted)
  const links = hops
    .filter(({ step, target }) => target && columns[step + 1])
    .map(({ step, source, target, n }) => ({
      step,
      from: indexOf(step, source),
      to: indexOf(step + 1, target),
      sessions: n,
    }))
    .sort((one, other) => one.step - other.step || one.from - other.from || one.to - other.to)
  return {
    steps: columns.map((column) => column.map(({ page, sessions, ended }) => ({ page, sessions, ended }))),
    links,
  }
}
