import type { Node } from '@babel/types'
import type { Location } from './text'

const MAX_OPTIONS = 64

export interface Entry {
  key: string
  at: Location
  value: Value
  /** The object literal that it is written in. */
  owner?: Node
  /** It comes from one branch of a condition. */
  isConditional?: boolean
}

/**
 * What can be told of an expression without running it. `isOpen` says that there may be more than is listed.
 * `planOptions` is the second argument of the `defineTrackingConf` that gave an object.
 */
export type Value =
  | { kind: 'literal'; value: unknown; at: Location }
  | { kind: 'text'; prefix: string; suffix: string }
  | { kind: 'object'; entries: Entry[]; isOpen: boolean; planOptions?: Value }
  | { kind: 'array'; items: Value[]; isOpen: boolean }
  | { kind: 'either'; options: Value[] }
  | { kind: 'function'; node: Node; call(args: Value[]): Value }
  | { kind: 'module'; read(name: string): Value }
  | { kind: 'unknown' }

export const UNKNOWN: Value = { kind: 'unknown' }
export const ABSENT: Value = { kind: 'literal', value: undefined, at: { file: '', line: 0 } }

export const optionsOf = (value: Value): Value[] => (value.kind === 'either' ? value.options : [value])

export function either(values: Value[]): Value {
  const options = values.flatMap(optionsOf)
  if (options.length > MAX_OPTIONS) return UNKNOWN
  return options.length === 1 ? options[0] : { kind: 'either', options }
}

export const isFalsy = (value: Value): boolean => value.kind === 'literal' && !value.value

/** A name or a number as text, as the runtime reads a key. */
export function textOf(value: Value): string | undefined {
  if (value.kind !== 'literal') return undefined
  return (typeof value.value === 'string' && value.value) || typeof value.value === 'number'
    ? `${value.value}`
    : undefined
}

/** Whether the value may turn out to be `text`. */
export function mayBe(value: Value, text: string): boolean {
  return optionsOf(value).some((option) =>
    option.kind === 'text'
      ? text.startsWith(option.prefix) && text.endsWith(option.suffix)
      : option.kind === 'unknown' || textOf(option) === text,
  )
}

export function member(owner: Value, key: string): Value {
  switch (owner.kind) {
    case 'object': {
      const entries = owner.entries.filter((entry) => entry.key === key)
      const last = entries.findLastIndex((entry) => !entry.isConditional)
      if (entries.length) return either(entries.slice(Math.max(last, 0)).map((entry) => entry.value))
      return owner.isOpen ? UNKNOWN : ABSENT
    }
    case 'array':
      return (!owner.isOpen && /^\d+$/.test(key) && owner.items[+key]) || UNKNOWN
    case 'module':
      return owner.read(key)
    case 'either':
      return either(owner.options.map((option) => member(option, key)))
    default:
      return isFalsy(owner) ? ABSENT : UNKNOWN
  }
}

/** The items of every list that the value may be. */
export function itemsOf(value: Value): { items: Value[]; isOpen: boolean } {
  const options = optionsOf(value).filter((option) => !isFalsy(option))
  return {
    items: options.flatMap((option) => (option.kind === 'array' ? option.items : [])),
    isOpen: options.some((option) => option.kind !== 'array' || option.isOpen),
  }
}

/** The entries of every object that the value may be. A key that is written twice comes twice. */
export function entriesOf(value: Value): { entries: Entry[]; isOpen: boolean } {
  const options = optionsOf(value).filter((option) => !isFalsy(option))
  const entries = options.flatMap((option) => (option.kind === 'object' ? option.entries : []))
  return {
    entries: value.kind === 'either' ? entries.map((entry) => ({ ...entry, isConditional: true })) : entries,
    isOpen: options.some((option) => option.kind !== 'object' || option.isOpen),
  }
}

export function merge(values: Value[]): Value {
  const parts = values.map(entriesOf)
  return { kind: 'object', entries: parts.flatMap((part) => part.entries), isOpen: parts.some((part) => part.isOpen) }
}

export function concat(values: Value[]): Value {
  const parts = values.map(itemsOf)
  return { kind: 'array', items: parts.flatMap((part) => part.items), isOpen: parts.some((part) => part.isOpen) }
}

/** For an object that the code changes later. */
export function opened(value: Value): Value {
  if (value.kind === 'array') return { kind: 'array', items: value.items.map(opened), isOpen: true }
  if (value.kind !== 'object') return value
  return {
    ...value,
    entries: value.entries.map((each) => ({ ...each, value: opened(each.value) })),
    isOpen: true,
  }
}

function addPair(left: Value, right: Value): Value {
  if (left.kind === 'literal' && right.kind === 'literal') {
    return {
      kind: 'literal',
      value: (left.value as string) + (right.value as string),
      at: right.at.line ? right.at : left.at,
    }
  }
  const edge = (value: Value, end: 'prefix' | 'suffix'): string =>
    value.kind === 'text' ? value[end] : value.kind === 'literal' && typeof value.value === 'string' ? value.value : ''
  return {
    kind: 'text',
    prefix: edge(left, 'prefix') + (left.kind === 'literal' ? edge(right, 'prefix') : ''),
    suffix: (right.kind === 'literal' ? edge(left, 'suffix') : '') + edge(right, 'suffix'),
  }
}

/** `left + right`. Where a part is unknown, the known start and end remain. */
export function add(left: Value, right: Value): Value {
  return either(optionsOf(left).flatMap((one) => optionsOf(right).map((other) => addPair(one, other))))
}
