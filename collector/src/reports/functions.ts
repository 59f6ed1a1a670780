// The SQL functions that the two stores spell differently.
import { date, perStore, sql, type Sql } from '../store/sql'

/** Orders events by time and then by `seq`, as one number. It fits 64 bits until the year 2262. `presenceOf` orders alike. */
export const POSITION = sql`(ts * 1000000 + seq % 1000000)`

/** `value` in the row with the highest `order`. */
export function last(value: Sql, order: Sql = sql`ts`): Sql {
  return perStore({ duckdb: sql`arg_max(${value}, ${order})`, clickhouse: sql`argMax(${value}, ${order})` })
}

export function first(value: Sql, order: Sql): Sql {
  return perStore({ duckdb: sql`arg_min(${value}, ${order})`, clickhouse: sql`argMin(${value}, ${order})` })
}

/** Exact, and interpolated between the two nearest values. NULLs are left out. `share` must be a literal. */
export function percentile(value: Sql, share: Sql): Sql {
  return perStore({
    duckdb: sql`quantile_cont(${value}, ${share})`,
    clickhouse: sql`quantileExactInclusive(${share})(${value})`,
  })
}

export function median(value: Sql): Sql {
  return percentile(value, sql`0.5`)
}

export function countWhere(condition: Sql): Sql {
  return sql`count(CASE WHEN ${condition} THEN 1 END)`
}

/** A 64-bit hash of the values, which are separated by commas. Each store has its own, so it must never be stored. */
export function hashOf(values: Sql): Sql {
  return perStore({ duckdb: sql`hash(${values})`, clickhouse: sql`cityHash64(${values})` })
}

/** The same as a number that JavaScript can hold, with a bit to spare. */
export function keyOf(values: Sql): Sql {
  return sql`CAST(${hashOf(values)} % 281474976710656 AS BIGINT)`
}

/** A table of (pair_key, pair_value), from up to `KEYS_AT_ONCE` pairs of whole numbers. */
export function pairs(entries: [key: number, value: number][]): Sql {
  // A list must have an item for its type to be known. No key is negative.
  const texts = [[-1, 0], ...entries].map((entry) => entry.join(' '))
  const [key, value] = [sql`1`, sql`2`].map((index) =>
    perStore({ duckdb: sql`split_part(entry, ' ', ${index})`, clickhouse: sql`splitByChar(' ', entry)[${index}]` }),
  )
  const list = perStore({
    duckdb: sql`${texts} AS list(entry)`,
    clickhouse: sql`(SELECT arrayJoin(${texts}) AS entry)`,
  })
  return sql`(SELECT CAST(${key} AS BIGINT) AS pair_key, CAST(${value} AS BIGINT) AS pair_value FROM ${list}) AS pairs`
}

/** The list of all that `pattern` matches in the text. */
export function matchesOf(text: Sql, pattern: string): Sql {
  return perStore({
    duckdb: sql`regexp_extract_all(${text}, ${pattern})`,
    clickhouse: sql`extractAll(${text}, ${pattern})`,
  })
}

export function asText(value: Sql): Sql {
  return perStore({ duckdb: sql`CAST(${value} AS VARCHAR)`, clickhouse: sql`toString(${value})` })
}

export const NO_TEXT = perStore({ duckdb: sql`CAST(NULL AS VARCHAR)`, clickhouse: sql`CAST(NULL AS Nullable(String))` })

export function daysSince(start: string, day: Sql): Sql {
  return perStore({ duckdb: sql`(${day} - ${date(start)})`, clickhouse: sql`dateDiff('day', ${date(start)}, ${day})` })
}

const WHOLE_PARTITION = sql`ROWS BETWEEN UNBOUNDED PRECEDING AND UNBOUNDED FOLLOWING`

/** `value` in an earlier row of the window, or NULL. */
export function preceding(value: Sql, window: Sql, offset: number = 1): Sql {
  return perStore({
    duckdb: sql`lag(${value}, ${offset}) OVER (${window})`,
    clickhouse: sql`lagInFrame(toNullable(${value}), ${offset}) OVER (${window} ${WHOLE_PARTITION})`,
  })
}

export function following(value: Sql, window: Sql, offset: number = 1): Sql {
  return perStore({
    duckdb: sql`lead(${value}, ${offset}) OVER (${window})`,
    clickhouse: sql`leadInFrame(toNullable(${value}), ${offset}) OVER (${window} ${WHOLE_PARTITION})`,
  })
}

const HUGE_MEMBER = '([^\\\\]":)(-?[0-9]{19,})([,}])'

/** ClickHouse reads nothing of a JSON text that has an integer past 64 bits, so such a member is put in quotes. */
export function readableOnClickHouse(json: Sql): Sql {
  return sql`if(isValidJSON(${json}), ${json}, replaceRegexpAll(${json}, ${HUGE_MEMBER}, ${'\\1"\\2"\\3'}))`
}

/** One of an event's props as text, whether it was a string or a number, and '' when it is absent. */
export function prop(name: string): Sql {
  return perStore({
    duckdb: sql`coalesce(json_extract_string(props, ${`$.${name}`}), '')`,
    clickhouse: sql`JSONExtractString(${readableOnClickHouse(sql`props`)}, ${name})`,
  })
}

/** UUIDs, long hexadecimal ids and numbers of four digits or more. */
const IDS = '(?i)[0-9a-f]{8}(?:-[0-9a-f]{4}){3}-[0-9a-f]{12}|[0-9a-f]{16,}|[0-9]{4,}'

/** The text with `*` for each id, so that texts which differ only in an id fall into one group. */
export function maskIds(text: Sql): Sql {
  return perStore({
    duckdb: sql`regexp_replace(${text}, ${IDS}, '*', 'g')`,
    clickhouse: sql`replaceRegexpAll(${text}, ${IDS}, '*')`,
  })
}
