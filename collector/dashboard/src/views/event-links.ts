// Where a table's row leads in the Events view.
import type { ElementName, PageName } from '../../../src/reports/contract'
import type { Changes } from '../data/address'
import { pageFilter } from '../data/scope'
import { elementSubject, inEventsView, pageSubject } from './step-choices'

/** A subject that is on several pages takes its page along as a filter, so that the figures are those of its row. */
export function linkAmong<Row extends PageName>(
  rows: Row[],
  subjectOf: (row: Row) => string,
): (row: Row) => Changes | undefined {
  return (row) => {
    const subject = subjectOf(row)
    if (!subject) return undefined
    const isElsewhere = (other: Row): boolean => other.appId !== row.appId || pageSubject(other) !== pageSubject(row)
    const isOnSeveral = rows.some((other) => subjectOf(other) === subject && isElsewhere(other))
    return { ...inEventsView(subject), ...(isOnSeveral && pageFilter(row)) }
  }
}

export function elementLink(rows: ElementName[]): (row: ElementName) => Changes | undefined {
  return linkAmong(rows, elementSubject)
}

export function customEventLink({ name }: { name: string }): Changes | undefined {
  return name ? inEventsView(`event:${name}`) : undefined
}
