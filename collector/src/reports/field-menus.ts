// The keys and the values that the menus offer.
import { Refusal } from '../errors'
import { all, identifier, join, perStore, sql, type Sql } from '../store/sql'
import { FIELD_SOURCES, PLAIN_FIELDS, type FieldSource } from './conditions'
import { numberOf, readField, textOf } from './fields'
import { readableOnClickHouse } from './functions'
import { MAX_ROWS } from './limits'
import { inScope, type Answer, type Question } from './scope'
import { doingOrSeeing, readSubject } from './subjects'

/** Reading every key of millions of events takes too long for a menu, so beyond this many it reads an even sample. */
const MAX_EVENTS_READ = 50_000

async function eventsToRead({ store, scope, parameters }: Question): Promise<{ where: Sql; isSample: boolean }> {
  const subject = readSubject(parameters, 'of')
  const where = all(inScope(scope), subject && doingOrSeeing(subject))
  const [{ n }] = await store.query(sql`SELECT count(*) AS n FROM events WHERE ${where}`, { n: 'number' })
  const isSample = n > MAX_EVENTS_READ
  return { where: all(where, isSample && sql`id_key % ${Math.ceil(n / MAX_EVENTS_READ)} = 0`), isSample }
}

/** A row of (field, content) for each member of one of the JSON columns of `chosen`. */
function members(source: FieldSource): Sql {
  const json = identifier(source)
  const pairs = perStore({
    duckdb: sql`SELECT unnest(json_keys(${json})) AS member, unnest(json_extract_string(${json}, '$.*')) AS content
      FROM chosen WHERE ${json} <> ''`,
    clickhouse: sql`SELECT pair.1 AS member, if(pair.2 = 'null', NULL, trim(BOTH '"' FROM pair.2)) AS content
      FROM chosen ARRAY JOIN JSONExtractKeysAndValuesRaw(${readableOnClickHouse(json)}) AS pair`,
  })
  return sql`SELECT ${`${source}.`} || member AS field, content FROM (${pairs}) AS members WHERE member <> ''`
}

/** The most used first. A field is numeric if at least half of its values are numbers. */
export async function fields(question: Question): Answer<'fields'> {
  const { where, isSample } = await eventsToRead(question)
  const rows = await question.store.query(
    sql`WITH chosen AS (SELECT props, query, device FROM events WHERE ${where})
        SELECT field, count(*) AS n, count(${numberOf(sql`content`)}) AS numeric_values
        FROM (${join(FIELD_SOURCES.map(members), sql` UNION ALL `)}) AS every_member
        WHERE content IS NOT NULL GROUP BY field ORDER BY n DESC, field LIMIT ${MAX_ROWS + 1}`,
    { field: 'text', n: 'number', numeric_values: 'number' },
  )
  return {
    fields: [
      ...rows.slice(0, MAX_ROWS).map(({ field, n, numeric_values }) => ({ field, isNumeric: 2 * numeric_values >= n })),
      ...PLAIN_FIELDS.map((field) => ({ field, isNumeric: false })),
    ],
    isCut: isSample || rows.length > MAX_ROWS,
  }
}

/** The most common first. */
export async function values(question: Question): Answer<'values'> {
  const field = readField(question.parameters, 'field')
  if (!field) throw new Refusal(400, 'This needs the parameter field, such as field=props.sku')
  const { where, isSample } = await eventsToRead(question)
  const rows = await question.store.query(
    sql`SELECT content FROM (SELECT ${textOf(field)} AS content FROM events WHERE ${where}) AS contents
        WHERE content IS NOT NULL GROUP BY content ORDER BY count(*) DESC, content LIMIT ${MAX_ROWS + 1}`,
    { content: 'text' },
  )
  return { values: rows.slice(0, MAX_ROWS).map((row) => row.content), isCut: isSample || rows.length > MAX_ROWS }
}
