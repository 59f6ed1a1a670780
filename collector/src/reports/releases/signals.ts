import type { EventType } from '../../../../src/protocol/event'
import { groupBy } from '../../group-by'
import { sql } from '../../store/sql'
import { keyOf } from '../functions'
import { latest, PAGE_NAME } from '../names'
import { ELEMENT_WITHOUT_SN, IS_ACTION, PATH_WITHOUT_SN } from '../scope'
import { MAX_SIGNALS, type Signal } from './contract'
import type { Tally } from './evidence'
import { BY_CELL, CELL_COLUMNS, tallyOf, type Pair } from './pair'

const IS_SIGNAL = sql`(${IS_ACTION} OR type IN ('page_view', 'exposure', 'custom', 'timing'))`
const BY_SIGNAL = sql`page_sn, ${PATH_WITHOUT_SN}, type, ele_sn, ${ELEMENT_WITHOUT_SN}, name`
export const SIGNAL_KEY = keyOf(BY_SIGNAL)

export interface Counted {
  key: number
  signal: Signal
  tally: Tally
}

export const pageKeyOf = ({ pageSn, path }: Signal): string => (pageSn ? `#${pageSn}` : `/${path}`)

/** The same for as long as the numbers in the plan are, whatever becomes of titles, paths and keys. */
export function idOf(signal: Signal): string {
  return JSON.stringify([pageKeyOf(signal), signal.type, signal.eleSn || signal.name])
}

/** What either version sent: first those with numbers from a plan, and then the busiest. */
export async function countSignals({ question, inEither, cell }: Pair): Promise<Counted[]> {
  const { store } = question
  const where = sql`${inEither} AND ${IS_SIGNAL}`
  const names = await store.query(
    sql`SELECT ${SIGNAL_KEY} AS signal_key, ${PAGE_NAME}, type, ele_sn AS eleSn, ${latest(sql`element`)}, name
        FROM events WHERE ${where} GROUP BY app_id, ${BY_SIGNAL}
        ORDER BY ele_sn = '', page_sn = '', count(*) DESC, signal_key LIMIT ${MAX_SIGNALS}`,
    {
      signal_key: 'number',
      pageSn: 'text',
      path: 'text',
      title: 'text',
      type: 'text',
      eleSn: 'text',
      element: 'text',
      name: 'text',
    },
  )
  const cells = await store.query(
    sql`SELECT * FROM (
          SELECT ${SIGNAL_KEY} AS signal_key, ${cell}, count(*) AS n FROM events WHERE ${where} GROUP BY signal_key, ${BY_CELL}
        ) AS cells WHERE signal_key IN ${names.map((row) => row.signal_key)}`,
    { signal_key: 'number', ...CELL_COLUMNS, n: 'number' },
  )
  const cellsOf = groupBy(cells, (row) => row.signal_key)
  return names.map(({ signal_key, type, element, name, ...signal }) => ({
    key: signal_key,
    signal: { ...signal, type: type as EventType, name: name || element },
    tally: tallyOf(cellsOf.get(signal_key) ?? [], ({ n }) => n),
  }))
}
