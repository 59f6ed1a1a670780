// For tables that have a row for each value of a field.
import { writeCondition } from '../../../src/reports/conditions'
import type { Key } from '../../../src/reports/contract'
import { toggleCondition, useScope } from '../data/scope'
import { fieldLabel, keyLabel, keyText } from '../i18n/format'
import { Name, type Column } from './columns'

export function keyColumn(field: string): Column<{ key: Key }> {
  return {
    label: fieldLabel(field),
    isShort: true,
    value: ({ key }) => keyText(key),
    render: ({ key }) => (key ? <Name text={keyLabel(key)} /> : <Name text="" note={keyLabel(key)} />),
  }
}

/** Choosing a row keeps the events with its value, and choosing it again takes that off. */
export function useKeyFilter<Row extends { key: Key }>(field: string, rows: Row[]) {
  const { where } = useScope()
  const conditionOf = ({ key }: Row): string =>
    writeCondition({ field, operator: key === null ? 'unset' : 'eq', value: key ?? '' })
  return {
    chosen: rows.find((row) => where.includes(conditionOf(row))),
    onChoose: (row: Row): void => toggleCondition(where, conditionOf(row)),
  }
}
