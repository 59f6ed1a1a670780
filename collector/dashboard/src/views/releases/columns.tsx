// What the tables of the Releases view have in common.
import type { NewError, Signal } from '../../../../src/reports/releases/contract'
import { pageLabel, platformLabel } from '../../i18n/format'
import { t } from '../../i18n/language'
import { Name, type Column } from '../../ui/columns'
import { eventTypeLabel, timingLabel } from '../event-text'
import { placeLabel } from '../Stack'

export type Status = keyof typeof t.releases.statuses

const TONES: Partial<Record<Status, string>> = {
  steady: 'plain',
  'too-early': 'plain',
  removed: 'plain',
  new: 'view',
}

export function StatusBadge({ status }: { status: Status }) {
  return <span className={`badge badge-${TONES[status] ?? 'bad'}`}>{t.releases.statuses[status]}</span>
}

export function statusColumn<Row>(statusOf: (row: Row) => Status): Column<Row> {
  return {
    label: t.releases.status,
    value: (row) => t.releases.statuses[statusOf(row)],
    render: (row) => <StatusBadge status={statusOf(row)} />,
  }
}

type Words = Record<'text' | 'sn' | 'note', string>

function wordsOf(signal: Signal & { platform?: string }, kind = eventTypeLabel(signal.type)): Words {
  const { type, name, eleSn, pageSn, path, platform = '' } = signal
  const noting = (...parts: string[]): string => [...parts, platformLabel(platform)].filter(Boolean).join(' · ')
  if (type === 'page_view') return { text: pageLabel(signal), sn: pageSn, note: noting(kind) }
  const page = pageSn || path ? pageLabel(signal) : ''
  if (type === 'timing') return { text: timingLabel(name), sn: '', note: noting(page) }
  return { text: name || kind, sn: eleSn, note: noting(name && kind, page) }
}

export function errorPlace({ frames, platform }: NewError): string {
  return [placeLabel(frames), platformLabel(platform)].filter(Boolean).join(' · ')
}

export function SignalName({ signal }: { signal: Signal }) {
  return <Name {...wordsOf(signal)} />
}

/** `kindOf` names the event's type in other words. */
export function signalColumns(kindOf?: (signal: Signal) => string | undefined): Column<Signal>[] {
  const words = (row: Signal): Words => wordsOf(row, kindOf?.(row))
  return [
    {
      label: t.releases.what,
      value: (row) => [words(row).text, words(row).note].filter(Boolean).join(' · '),
      render: (row) => <Name {...words(row)} />,
    },
    { label: 'pageSn', value: (row) => row.pageSn, isCsvOnly: true },
    { label: 'eleSn', value: (row) => row.eleSn, isCsvOnly: true },
  ]
}
