// Reading every event's props would take too long, and a few hundred show a prop that was lost or changed.
import type { Props } from '../../../../src/protocol/event'
import { sql } from '../../store/sql'
import { pairs } from '../functions'
import { totalOf, type Cell } from './evidence'
import { CELL_COLUMNS, cellOf, type Pair } from './pair'
import { SIGNAL_KEY, type Counted } from './signals'

/** For each signal and version, about. An element's props are written once, and a custom event's wherever it is sent. */
const SAMPLE_EVENTS = { custom: 400, other: 100 }
const MAX_TRAIT_SAMPLES = 100

/** Calls `onEvent` for an even sample of each signal's events. */
export async function sampleProps(
  { question, inEither, cell }: Pair,
  signals: Counted[],
  onEvent: (counted: Counted, cell: Cell, props: Props) => void,
): Promise<void> {
  const sampled = new Map(signals.filter(({ signal }) => signal.type !== 'timing').map((each) => [each.key, each]))
  const strides = [...sampled.values()].flatMap(({ key, signal, tally }) =>
    (['before', 'now'] as const).map((side, isNow): [number, number] => [
      2 * key + isNow,
      Math.ceil(totalOf(tally, side) / SAMPLE_EVENTS[signal.type === 'custom' ? 'custom' : 'other']) || 1,
    ]),
  )
  await question.store.stream(
    sql`SELECT signal_key, platform, is_now, device_group, props
        FROM (SELECT ${SIGNAL_KEY} AS signal_key, ${cell}, id_key, props FROM events WHERE ${inEither}) AS sent
        JOIN ${pairs(strides)} ON 2 * signal_key + is_now = pair_key WHERE id_key % pair_value = 0`,
    { signal_key: 'number', ...CELL_COLUMNS, props: 'text' },
    async (rows) => rows.forEach((row) => onEvent(sampled.get(row.signal_key)!, cellOf(row), JSON.parse(row.props))),
  )
}

/** The keys that the runtime adds to every event, such as a user's traits. These two types have no props of their own. */
export async function findCommonKeys({ question, inEither, isOf }: Pair): Promise<Set<string>> {
  const rows = await question.store.query(
    sql`SELECT props FROM events WHERE ${inEither} AND ${isOf.now} AND type IN ('page_leave', 'app_hide')
        GROUP BY props ORDER BY length(props) DESC, props LIMIT ${MAX_TRAIT_SAMPLES}`,
    { props: 'text' },
  )
  return new Set(rows.flatMap(({ props }) => Object.keys(JSON.parse(props))))
}
