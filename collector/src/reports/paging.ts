// Pages through events, newest first by one of their two times.
import { Refusal } from '../errors'
import { readEventType, readText, readWholeNumber, type Parameters } from '../parameters'
import { all, identifier, sql, type Sql } from '../store/sql'
import { MAX_ROWS } from './limits'

const DEFAULT_LIMIT = 100

export const PAGING_PARAMETERS = ['type', 'limit', 'cursor']

export interface Paging<Clock extends string> {
  limit: number
  /** Keeps the type that was asked for, from the cursor on. */
  where: Sql
  /** Ends a SELECT. It asks for one row more than `limit`, which tells whether there is a next page. */
  newestFirst: Sql
  /** The cursor of the next page, if the rows that were found show that there is one. */
  cursorAfter(found: Record<Clock | 'seq' | 'id_key', number>[]): string | undefined
}

function olderThan(cursor: string, column: Sql): Sql {
  const position = /^(\d{1,16})_(\d{1,16})_(\d{1,16})$/.exec(cursor)
  if (!position) throw new Refusal(400, 'cursor must be the "cursor" of an earlier answer')
  const [at, seq, key] = position.slice(1).map(Number)
  return sql`${column} <= ${at} AND (${column} < ${at} OR seq < ${seq} OR (seq = ${seq} AND id_key < ${key}))`
}

export function readPaging<Clock extends 'time' | 'ts'>(parameters: Parameters, clock: Clock): Paging<Clock> {
  const limit = readWholeNumber(parameters, 'limit', MAX_ROWS) ?? DEFAULT_LIMIT
  const [type, cursor] = [readEventType(parameters), readText(parameters, 'cursor')]
  const column = identifier(clock)
  return {
    limit,
    where: all(type && sql`type = ${type}`, cursor && olderThan(cursor, column)),
    newestFirst: sql`ORDER BY ${column} DESC, seq DESC, id_key DESC LIMIT ${limit + 1}`,
    cursorAfter(found) {
      const last = found[limit - 1]
      return found.length > limit ? `${last[clock]}_${last.seq}_${last.id_key}` : undefined
    },
  }
}
