// The tables that set the two versions side by side.
import { nameEarlier } from '../../../../../src/plan/release'
import {
  MAX_SIGNALS,
  type RateRow,
  type ReleaseReport,
  type Sides,
  type TimingRow,
} from '../../../../src/reports/releases/contract'
import { t } from '../../i18n/language'
import type { Column } from '../../ui/columns'
import { TableCard } from '../../ui/TableCard'
import { signalColumns, statusColumn } from './columns'
import { signalLink } from './signal-link'

/** A column for each version. */
function sideColumns<Figure>(
  report: ReleaseReport,
  unit: Column<unknown>['unit'],
  valueOf: (figure: Figure) => string | number | null,
): Column<Sides<Figure>>[] {
  return [
    { label: nameEarlier(report), unit, value: (row) => valueOf(row.before) },
    { label: report.appVersion, unit, value: (row) => valueOf(row.now) },
  ]
}

export function Rates({ report }: { report: ReleaseReport }) {
  return (
    <TableCard
      title={t.releases.rates}
      help={t.releases.ratesHelp}
      emptyTitle={t.releases.noRates}
      file="rates"
      cap={MAX_SIGNALS}
      isCut={report.isCut}
      firstRows={8}
      columns={[
        ...signalColumns(),
        ...sideColumns<{ rate: number | null }>(report, 'amount', ({ rate }) => rate),
        statusColumn<RateRow>((row) => row.status),
        { label: t.releases.expected, unit: 'count', value: (row) => row.expected },
        { label: t.releases.seen, unit: 'count', value: (row) => row.now.count },
      ]}
      rows={report.rates}
      linkOf={signalLink(report)}
    />
  )
}

export function PropChanges({ report }: { report: ReleaseReport }) {
  return (
    <TableCard
      title={t.releases.props}
      file="changed-props"
      isCut={false}
      firstRows={6}
      columns={[
        ...signalColumns(),
        { label: t.releases.prop, value: (row) => row.prop },
        ...sideColumns<string>(report, undefined, (type) => type || t.releases.lost),
      ]}
      rows={report.props}
      linkOf={signalLink(report)}
    />
  )
}

export function TimingChanges({ report }: { report: ReleaseReport }) {
  return (
    <TableCard
      title={t.views.timings}
      help={t.releases.timingsHelp}
      file="release-timings"
      isCut={false}
      firstRows={5}
      columns={[
        ...signalColumns(),
        ...sideColumns<{ p75Ms: number }>(report, 'duration', ({ p75Ms }) => p75Ms),
        statusColumn<TimingRow>((row) => row.status),
        { label: t.samples, unit: 'count', value: (row) => row.now.count },
      ]}
      rows={report.timings}
    />
  )
}
