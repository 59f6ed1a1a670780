import type { ReleaseReport, Signal } from '../../../../src/reports/releases/contract'
import type { Changes } from '../../data/address'
import { linkAmong } from '../event-links'
import { elementSubject, pageSubject } from '../step-choices'

/** '' for what the Events view cannot show: a timing, or a share that has neither a number nor a key. */
function subjectOf(signal: Signal): string {
  const { type, name, eleSn } = signal
  if (type === 'timing') return ''
  if (type === 'custom') return name && `event:${name}`
  return type === 'page_view' ? pageSubject(signal) : elementSubject({ eleSn, element: name })
}

/** Where a row of any of the report's tables leads. */
export function signalLink({ rates, plan }: ReleaseReport): (signal: Signal) => Changes | undefined {
  return linkAmong<Signal>([...rates, ...(plan?.unplanned ?? [])], subjectOf)
}
