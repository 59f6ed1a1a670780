import { Refusal } from '../errors'
import { all, join, sql, type Sql } from '../store/sql'
import type { Measures, Point } from './contract'
import { numberOf, readField, textOf } from './fields'
import { asText, countWhere, NO_TEXT } from './functions'
import { CHARTED_KEYS, MAX_ROWS } from './limits'
import { peopleTables, WHO, withPerson } from './people'
import { among, inScope, type Answer, type Question } from './scope'
import { bucketColumn, bucketOf, pointsOf } from './series'
import { doingOrSeeing, isElement, readSubject } from './subjects'

/** Adding decimal fractions leaves noise in the last digits, which differs from run to run. */
const SUM_DIGITS = 14
const NOTHING = { n: 0, people: 0, total: null as number | null, summed: 0, exposures: 0, taps: 0 }

const FIGURES = sql`${countWhere(sql`NOT is_exposure`)} AS n,
  count(DISTINCT CASE WHEN NOT is_exposure THEN person END) AS people, sum(amount) AS total, count(amount) AS summed,
  ${countWhere(sql`is_exposure`)} AS exposures, ${countWhere(sql`is_tap`)} AS taps`
const BUSIEST_FIRST = sql`ORDER BY n DESC, exposures DESC, split NULLS LAST`

function toMeasures({ n, people, total, summed, exposures, taps }: typeof NOTHING, hasExposures: boolean): Measures {
  const sum = total === null || Number.isInteger(total) ? total : Number(total.toPrecision(SUM_DIGITS))
  return {
    count: n,
    people,
    sum,
    mean: sum === null ? null : sum / summed,
    ...(hasExposures && { exposures, taps, clickThrough: exposures ? taps / exposures : null }),
  }
}

/** One page, element or custom event: in all and over time, and both again for each value of a field. */
export async function breakdown({ store, scope, now, parameters }: Question): Answer<'breakdown'> {
  const subject = readSubject(parameters, 'of')
  if (!subject) throw new Refusal(400, 'A breakdown needs the parameter of, such as of=event:purchase')
  const [by, value] = [readField(parameters, 'by'), readField(parameters, 'value')]

  const amount = value ? sql`CASE WHEN type <> 'exposure' THEN ${numberOf(textOf(value))} END` : numberOf(NO_TEXT)
  const events = sql`
    SELECT ${by ? textOf(by) : NO_TEXT} AS split, ${bucketColumn(scope)} AS bucket, ${amount} AS amount,
      type = 'exposure' AS is_exposure, type = 'tap' AS is_tap, ${WHO}
    FROM events WHERE ${all(inScope(scope), doingOrSeeing(subject))}`
  const label = asText(sql`bucket`)
  // NULL is in no list, so each value is marked.
  const marked = sql`coalesce('=' || split, '')`
  const isCharted = sql`${marked} IN (SELECT ${marked} FROM (SELECT * FROM busiest ${BUSIEST_FIRST} LIMIT ${CHARTED_KEYS}) AS charted)`
  const parts: Sql[] = [
    sql`SELECT 'totals' AS part, '' AS label, ${NO_TEXT} AS split, ${FIGURES} FROM done`,
    sql`SELECT 'series' AS part, ${label} AS label, ${NO_TEXT} AS split, ${FIGURES} FROM done GROUP BY bucket`,
    sql`SELECT 'rows' AS part, '' AS label, * FROM busiest`,
    sql`SELECT 'lines' AS part, ${label} AS label, split, ${FIGURES} FROM done WHERE ${isCharted} GROUP BY split, bucket`,
  ]
  const found = await store.query(
    sql`WITH ${peopleTables(among(scope))},
          done AS (SELECT split, bucket, amount, is_exposure, is_tap, person FROM ${withPerson(events)}),
          busiest AS (SELECT split, ${FIGURES} FROM done GROUP BY split ${BUSIEST_FIRST} LIMIT ${MAX_ROWS + 1})
        SELECT * FROM (${join(by ? parts : parts.slice(0, 2), sql` UNION ALL `)}) AS parts ${BUSIEST_FIRST}`,
    {
      part: 'text',
      label: 'text',
      split: 'text?',
      n: 'number',
      people: 'number',
      total: 'number?',
      summed: 'number',
      exposures: 'number',
      taps: 'number',
    },
  )

  const partOf = (name: string): typeof found => found.filter(({ part }) => part === name)
  const measures = (row: typeof NOTHING = NOTHING): Measures => toMeasures(row, isElement(subject))
  function overTime(rows: typeof found): (Measures & Point)[] {
    const byBucket = new Map(rows.map((row) => [row.label, row]))
    return pointsOf(scope, now).map((point) => ({ ...point, ...measures(byBucket.get(bucketOf(scope, point))) }))
  }
  const rows = by ? partOf('rows') : partOf('totals').filter(({ n, exposures }) => n || exposures)
  return {
    totals: measures(partOf('totals')[0]),
    series: overTime(partOf('series')),
    rows: rows.slice(0, MAX_ROWS).map((row) => ({ key: row.split, ...measures(row) })),
    isCut: rows.length > MAX_ROWS,
    seriesByKey: partOf('rows')
      .slice(0, CHARTED_KEYS)
      .map(({ split }) => ({ key: split, series: overTime(partOf('lines').filter((line) => line.split === split)) })),
  }
}
