// How the reports select and group by a page and an element.
import { sql, type Sql } from '../store/sql'
import { hashOf, last } from './functions'
import { ELEMENT_WITHOUT_SN, PATH_WITHOUT_SN, type Scope } from './scope'

/** `sendPv` and `sendImpr` give only numbers, so a row that has a name wins over a later one that has none. */
export const latest = (name: Sql): Sql => sql`${last(name, sql`CASE WHEN ${name} = '' THEN 0 ELSE ts END`)} AS ${name}`

export const BY_PAGE = sql`app_id, page_sn, ${PATH_WITHOUT_SN}`
/** The same as one number. */
export const PAGE_KEY = hashOf(BY_PAGE)
export const PAGE_NAME = sql`app_id AS appId, page_sn AS pageSn, ${latest(sql`path`)}, ${latest(sql`title`)}`
export const PAGE_COLUMNS = { appId: 'text', pageSn: 'text', path: 'text', title: 'text' } as const

export const BY_ELEMENT = sql`${BY_PAGE}, ele_sn, ${ELEMENT_WITHOUT_SN}`
export const ELEMENT_NAME = sql`${PAGE_NAME}, ele_sn AS eleSn, ${latest(sql`element`)}`
export const ELEMENT_COLUMNS = { ...PAGE_COLUMNS, eleSn: 'text', element: 'text' } as const

/** Rows say which app they are of only where the report spans several. */
export function namingApps<Row extends { appId: string }>(
  { filters }: Scope,
  rows: Row[],
): (Omit<Row, 'appId'> & { appId?: string })[] {
  return rows.map((row) => ({ ...row, appId: filters.appId ? undefined : row.appId }))
}
