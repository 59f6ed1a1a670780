import type { Reports } from '../../../src/reports/contract'
import { MAX_REJECTED_REASONS } from '../../../src/reports/limits'
import { lookUp, t } from '../i18n/language'
import { Name, type Column } from '../ui/columns'
import { TableCard } from '../ui/TableCard'

type Props = Pick<Reports['live'], 'rejected' | 'dropped'>

const COUNT: Column<{ count: number }> = { label: t.events, unit: 'count', value: (row) => row.count }
const LAST_SEEN: Column<{ lastSeen: number }> = { label: t.lastSeen, unit: 'time', value: (row) => row.lastSeen }

const REJECTED: Column<Props['rejected'][number]>[] = [
  {
    label: t.reason,
    value: (row) => row.reason,
    render: ({ reason, sample }) => (
      <div className="rejection">
        {reason} <code title={sample}>{sample}</code>
      </div>
    ),
  },
  COUNT,
  LAST_SEEN,
  { label: t.sample, value: (row) => row.sample, isCsvOnly: true },
]

const DROPPED: Column<Props['dropped'][number]>[] = [
  {
    label: t.reason,
    value: (row) => row.reason,
    render: ({ reason }) => <Name text={lookUp(t.dropReasons, reason) ?? ''} sn={reason} />,
  },
  COUNT,
  { label: t.devices, unit: 'count', value: (row) => row.devices },
  LAST_SEEN,
]

/** The events that are in no figure, and why. */
export function Losses({ rejected, dropped }: Props) {
  return (
    <>
      <TableCard
        title={t.rejected}
        emptyTitle={t.noRejected}
        file="rejected"
        cap={MAX_REJECTED_REASONS}
        columns={REJECTED}
        rows={rejected}
      />
      <TableCard title={t.dropped} emptyTitle={t.noDropped} file="dropped" columns={DROPPED} rows={dropped} />
    </>
  )
}
