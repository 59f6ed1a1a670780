// Turns a field, and a condition on it, into SQL on `events`.
import { Refusal } from '../errors'
import { readText, type Parameters } from '../parameters'
import { all, identifier, perStore, sql, type Sql } from '../store/sql'
import {
  FIELD_SOURCES,
  isField,
  isNumber,
  NUMBER,
  OPERATORS,
  parseCondition,
  PLAIN_FIELDS,
  splitField,
  type Condition,
  type Operator,
} from './conditions'
import { readableOnClickHouse } from './functions'
import { MAX_CONDITIONS } from './limits'

const FIELD_FORMS = [...FIELD_SOURCES.map((source) => `${source}.<key>`), ...PLAIN_FIELDS].join(', ')
const MAX_QUOTED_CHARS = 80

const quoted = (text: string): string => JSON.stringify(text.slice(0, MAX_QUOTED_CHARS))

/** The field's value as text, whatever its type was, and NULL where it is absent or `null`. */
export function textOf(field: string): Sql {
  const member = splitField(field)
  if (!member) return sql`nullif(${identifier(field === 'appVersion' ? 'app_version' : field)}, '')`
  const [json, key] = [identifier(member.source), member.key]
  // A JSON pointer has two escapes and no wildcards, which a JSON path cannot say.
  const pointer = `/${key.replaceAll('~', '~0').replaceAll('/', '~1')}`
  const readable = member.source === 'props' ? readableOnClickHouse(json) : json
  return perStore({
    duckdb: sql`json_extract_string(nullif(${json}, ''), ${pointer})`,
    clickhouse: sql`if(JSONType(${readable}, ${key}) = 'Null', NULL, JSONExtractString(${readable}, ${key}))`,
  })
}

/** NULL for text that is no number. The stores' own casts differ on such as `nan`, `1_0` and `0x10`. */
export function numberOf(text: Sql): Sql {
  return perStore({
    duckdb: sql`TRY_CAST(regexp_extract(${text}, ${NUMBER}) AS DOUBLE)`,
    clickhouse: sql`toFloat64OrNull(extract(${text}, ${NUMBER}))`,
  })
}

const COMPARISONS: Record<Operator, (text: Sql, value: Sql) => Sql> = {
  eq: (text, value) => sql`${text} = ${value}`,
  ne: (text, value) => sql`coalesce(${text} <> ${value}, true)`,
  contains: (text, value) => sql`position(${value} IN ${text}) > 0`,
  // Both sides go through one parser, so that 19.9 is neither above nor below 19.9.
  gt: (text, value) => sql`${numberOf(text)} > ${numberOf(value)}`,
  lt: (text, value) => sql`${numberOf(text)} < ${numberOf(value)}`,
  set: (text) => sql`${text} IS NOT NULL`,
  unset: (text) => sql`${text} IS NULL`,
}

function checkField(field: string, parameter: string): string {
  if (isField(field)) return field
  throw new Refusal(400, `${parameter} names no field with ${quoted(field)}. A field is one of ${FIELD_FORMS}`)
}

export function readField(parameters: Parameters, name: string): string | undefined {
  const field = readText(parameters, name)
  return field && checkField(field, name)
}

/** `parameter` is where they came from, for a refusal to name. */
export function readConditions(texts: string[], parameter: string): Condition[] {
  if (texts.length > MAX_CONDITIONS) {
    throw new Refusal(400, `${parameter} can be given at most ${MAX_CONDITIONS} times`)
  }
  return texts.map((text) => {
    const condition = parseCondition(text)
    if (!condition) {
      throw new Refusal(400, `${parameter} must be field:op:value, where op is one of ${OPERATORS.join(', ')}`)
    }
    const { field, operator, value } = condition
    if ((operator === 'gt' || operator === 'lt') && !isNumber(value)) {
      throw new Refusal(400, `${operator} compares numbers, and ${quoted(value)} is not one`)
    }
    checkField(field, parameter)
    return condition
  })
}

/** The events that meet all the conditions. Nothing, where there are none. */
export function meetingAll(conditions: Condition[]): Sql | undefined {
  const matches = conditions.map(({ field, operator, value }) => COMPARISONS[operator](textOf(field), sql`${value}`))
  return matches.length ? all(...matches) : undefined
}
