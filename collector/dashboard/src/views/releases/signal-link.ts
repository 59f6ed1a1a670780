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

/** The view follows neither the address's range nor its version, so a link sets what shows the same counts. */
function sideBySide({ appVersion, against, againstOn, versions }: ReleaseReport): Changes {
  const compared = [appVersion, against, ...Object.values(againstOn)]
  const days = versions
    .filter((version) => version.events && compared.includes(version.appVersion))
    .flatMap(({ firstDay, lastDay }) => [firstDay, lastDay])
    .sort()
  return { by: 'appVersion', appVersion: undefined, range: undefined, from: days.at(0), to: days.at(-1) }
}

/** Where a row of any of the report's tables leads. One that is about a single platform takes that along. */
export function signalLink(report: ReleaseReport): (row: Signal & { platform?: string }) => Changes | undefined {
  const linkOf = linkAmong<Signal>([...report.rates, ...(report.plan?.unplanned ?? [])], subjectOf)
  const shared = sideBySide(report)
  return (row) => {
    const link = linkOf(row)
    return link && { ...link, ...shared, ...(row.platform && { platform: row.platform }) }
  }
}
