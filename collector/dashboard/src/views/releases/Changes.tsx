// The tables that set the two versions side by side.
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

/** A column for each version. */
function sideColumns<Figure>(
  { against, appVersion }: ReleaseReport,
  unit: Column<unknown>['unit'],
  valueOf: (figure: Figure) => string | number | null,
): Column<Sides<Figure>>[] {
  return [
    { label: against, unit, value: (row) => valueOf(row.before) },
    { label: appVersion, unit, value: (row) => valueOf(row.now) },
  ]
}

export function Rates({ report }: { report: ReleaseReport }) {
  return (
    <TableCard
      title={t.releases.rates}
      help={t.releases.ratesHelp}
      file="rates"
      cap={MAX_SIGNALS}
      isCut={report.isCut}
      firstRows={8}
      columns={[
        ...signalColumns(),
        statusColumn<RateRow>((row) => row.status),
        ...sideColumns<{ rate: number | null }>(report, 'amount', ({ rate }) => rate),
        { label: t.releases.expected, unit: 'count', value: (row) => row.expected },
        { label: t.releases.seen, unit: 'count', value: (row) => row.now.count },
      ]}
      rows={report.rates}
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
        statusColumn<TimingRow>((row) => row.status),
        ...sideColumns<{ p75Ms: number }>(report, 'duration', ({ p75Ms }) => p75Ms),
        { label: t.samples, unit: 'count', value: (row) => row.now.count },
      ]}
      rows={report.timings}
    />
  )
}
