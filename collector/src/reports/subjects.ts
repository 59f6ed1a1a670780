// A subject is a page, an element or a custom event, written `kind:value`.
import { Refusal } from '../errors'
import { readText, type Parameters } from '../parameters'
import { all, sql, type Sql } from '../store/sql'
import { STEP_KINDS, type StepKind } from './options'
import { IS_ACTION, MATCHES } from './scope'

export interface Subject {
  kind: StepKind
  value: string
}

export const isPage = ({ kind }: Subject): boolean => kind === 'pageSn' || kind === 'path'
export const isElement = ({ kind }: Subject): boolean => kind === 'eleSn' || kind === 'element'

/** `name` begins a refusal. */
export function parseSubject(text: string, name: string): Subject {
  const [, written, value] = /^(\w+):(.+)$/s.exec(text) ?? []
  const kind = STEP_KINDS.find((each) => each === written)
  if (!kind) throw new Refusal(400, `${name} must be kind:value, where kind is one of ${STEP_KINDS.join(', ')}`)
  return { kind, value }
}

export function readSubject(parameters: Parameters, name: string): Subject | undefined {
  const text = readText(parameters, name)
  return text === undefined ? undefined : parseSubject(text, name)
}

/** A view of the page, a use of the element, or the event. */
export function doing(subject: Subject): Sql {
  return all(isPage(subject) && sql`type = 'page_view'`, MATCHES[subject.kind](subject.value))
}

/** The same, and an element's exposures. */
export function doingOrSeeing(subject: Subject): Sql {
  if (!isElement(subject)) return doing(subject)
  const column = subject.kind === 'eleSn' ? sql`ele_sn` : sql`element`
  return all(sql`${column} = ${subject.value}`, sql`${IS_ACTION} OR type = 'exposure'`)
}
