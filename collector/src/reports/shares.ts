import { may } from '../access/access'
import { join, sql, type Sql } from '../store/sql'
import type { PageName, ShareFigures } from './contract'
import { readField } from './fields'
import { asText, hashOf, last } from './functions'
import { MAX_ROWS, MAX_SHARERS } from './limits'
import { BY_ELEMENT, namingApps, PAGE_KEY } from './names'
import type { Answer, Question } from './scope'
import { shareFacts } from './share-facts'
import { readSubject } from './subjects'

/** What each table groups by. An open whose share was never stored has only a depth. */
const TABLES: Record<string, Sql> = {
  totals: sql`'all'`,
  depths: sql`nullif(depth, '')`,
  pages: sql`CASE WHEN is_known = 1 THEN ${asText(PAGE_KEY)} END`,
  elements: sql`CASE WHEN ele_sn <> '' OR element <> '' THEN ${asText(hashOf(BY_ELEMENT))} END`,
  values: sql`CASE WHEN is_known = 1 THEN coalesce('=' || split, '') END`,
  sharers: sql`CASE WHEN is_known = 1 THEN ${asText(sql`sharer`)} END`,
}

const NOTHING = { sharers: 0, shares: 0, followed: 0, opens: 0, people: 0, newPeople: 0, converted: 0 }

const visitorsWhere = (condition: Sql): Sql =>
  sql`count(DISTINCT CASE WHEN is_visitor = 1 AND ${condition} THEN visitor END)`
const latest = (column: Sql): Sql => last(column, sql`CASE WHEN ${column} = '' THEN 0 ELSE ts END`)

/** Who shares, and what their shares bring. */
export async function shares({ store, access, scope, parameters }: Question): Answer<'shares'> {
  const by = readField(parameters, 'by')
  const goal = readSubject(parameters, 'goal')
  const hasIds = may(access, 'events')
  const ids = hasIds ? sql`user_id AS user_text, device_id AS device_text` : sql`'' AS user_text, '' AS device_text`
  const tables = Object.keys(TABLES).filter((name) => (name !== 'values' || by) && (name !== 'sharers' || hasIds))
  const names = join(
    tables.map((name) => sql`SELECT ${name} AS part`),
    sql` UNION ALL `,
  )
  const keys = join(
    tables.map((name) => sql`WHEN part = ${name} THEN ${TABLES[name]}`),
    sql` `,
  )

  // One pass serves every table, so that people are worked out once.
  const found = await store.query(
    sql`WITH ${shareFacts(scope, ids, by, goal)}, grouped AS (
          SELECT part, label, max(app_id) AS appId, max(page_sn) AS pageSn, ${latest(sql`path`)} AS pagePath,
            ${latest(sql`title`)} AS pageTitle, max(ele_sn) AS eleSn, ${latest(sql`element`)} AS elementKey,
            ${latest(sql`user_text`)} AS userId, ${latest(sql`device_text`)} AS deviceId,
            count(DISTINCT CASE WHEN is_share = 1 THEN sharer END) AS sharers, sum(is_share) AS shares,
            sum(is_followed) AS followed, sum(weight) AS opens, ${visitorsWhere(sql`1 = 1`)} AS people,
            ${visitorsWhere(sql`is_new = 1`)} AS newPeople, ${visitorsWhere(sql`is_converted = 1`)} AS converted
          FROM (SELECT *, CASE ${keys} END AS label FROM facts CROSS JOIN (${names}) AS parts) AS labelled
          WHERE label IS NOT NULL GROUP BY part, label
        )
        SELECT * FROM (
          SELECT *, row_number() OVER (PARTITION BY part ORDER BY opens DESC, shares DESC, pageSn, eleSn, label) AS nth FROM grouped
        ) AS ranked WHERE nth <= ${MAX_ROWS} ORDER BY nth`,
    {
      part: 'text',
      label: 'text',
      appId: 'text',
      pageSn: 'text',
      pagePath: 'text',
      pageTitle: 'text',
      eleSn: 'text',
      elementKey: 'text',
      userId: 'text',
      deviceId: 'text',
      sharers: 'number',
      shares: 'number',
      followed: 'number',
      opens: 'number',
      people: 'number',
      newPeople: 'number',
      converted: 'number',
    },
  )

  type Row = (typeof found)[number]
  function figuresOf({ sharers, shares, followed, opens, people, newPeople, converted } = NOTHING): ShareFigures {
    const opensPerShare = followed ? opens / followed : null
    return { sharers, shares, opens, opensPerShare, people, newPeople, converted: goal ? converted : null }
  }
  const rowsOf = <Name>(table: string, nameOf: (row: Row) => Name): (Name & ShareFigures)[] =>
    found.filter(({ part }) => part === table).map((row) => ({ ...nameOf(row), ...figuresOf(row) }))
  const pageOf = ({ appId, pageSn, pagePath, pageTitle }: Row): Required<PageName> => ({
    appId,
    pageSn,
    path: pagePath,
    title: pageTitle,
  })
  const totals = found.find(({ part }) => part === 'totals')

  return {
    totals: figuresOf(totals),
    isFollowed: !!(totals?.followed || totals?.opens),
    pages: namingApps(scope, rowsOf('pages', pageOf)),
    elements: namingApps(
      scope,
      rowsOf('elements', (row) => ({ ...pageOf(row), eleSn: row.eleSn, element: row.elementKey })),
    ),
    depths: rowsOf('depths', ({ label }) => ({ depth: Number(label) }))
      .filter(({ depth }) => depth >= 1)
      .sort((a, b) => a.depth - b.depth),
    values: rowsOf('values', ({ label }) => ({ key: label ? label.slice(1) : null })),
    sharers: rowsOf('sharers', ({ userId, deviceId }) => ({ userId, deviceId })).slice(0, MAX_SHARERS),
  }
}
