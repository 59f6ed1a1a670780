// How a field and a condition on it are written. The dashboard reads and writes them with the same code.

/** A field of one of these is written `source.key`. The key is all that follows the first dot. */
export const FIELD_SOURCES = ['props', 'query', 'device'] as const
export const PLAIN_FIELDS = ['appVersion', 'platform', 'env', 'path'] as const
export const OPERATORS = ['eq', 'ne', 'contains', 'gt', 'lt', 'set', 'unset'] as const

export type FieldSource = (typeof FIELD_SOURCES)[number]
export type Operator = (typeof OPERATORS)[number]

export interface Condition {
  field: string
  operator: Operator
  /** '' for `set` and `unset`. */
  value: string
}

/** Text that counts as a number. Its bounds keep any sum finite. */
export const NUMBER = '^[+-]?(?:[0-9]{1,30}(?:[.][0-9]{0,30})?|[.][0-9]{1,30})(?:[eE][+-]?[0-9]{1,2})?$'

export function isNumber(text: string): boolean {
  return new RegExp(NUMBER).test(text)
}

export function takesValue(operator: Operator): boolean {
  return operator !== 'set' && operator !== 'unset'
}

export function splitField(field: string): { source: FieldSource; key: string } | undefined {
  const source = FIELD_SOURCES.find((each) => field.startsWith(`${each}.`))
  const key = source && field.slice(source.length + 1)
  return source && key ? { source, key } : undefined
}

export function isField(text: string): boolean {
  return !!splitField(text) || PLAIN_FIELDS.some((field) => field === text)
}

/**
 * A key and a value may both hold colons, so the field ends at the first operator. A field that holds an operator itself
 * goes in double quotes, with its own quotes doubled.
 */
export function parseCondition(text: string): Condition | undefined {
  const [, quoted, bare, withValue, value = '', alone] =
    /^(?:"((?:[^"]|"")+)"|(.+?)):(?:(eq|ne|contains|gt|lt):(.*)|(set|unset):?)$/s.exec(text) ?? []
  const field = quoted?.replaceAll('""', '"') ?? bare
  return field ? { field, operator: (withValue ?? alone) as Operator, value } : undefined
}

export function writeCondition({ field, operator, value }: Condition): string {
  const test = takesValue(operator) ? `${operator}:${value}` : operator
  const bare = `${field}:${test}`
  return parseCondition(bare)?.field === field ? bare : `"${field.replaceAll('"', '""')}":${test}`
}
