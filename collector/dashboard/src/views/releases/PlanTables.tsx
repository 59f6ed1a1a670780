import type { PlanGaps } from '../../../../src/reports/releases/contract'
import { t } from '../../i18n/language'
import { TableCard } from '../../ui/TableCard'
import { signalColumns } from './columns'

export function PlanTables({ gaps, against }: { gaps: PlanGaps; against: string }) {
  const words = t.releases
  return (
    <>
      <div className="pair">
        <TableCard
          title={words.unseen}
          emptyTitle={words.noUnseen}
          file="never-seen"
          isCut={false}
          firstRows={6}
          columns={[
            ...signalColumns(({ type }) => (type === 'tap' ? words.anyUse : undefined)),
            { label: words.seenIn(against), unit: 'count', value: (row) => (against ? row.countBefore : null) },
          ]}
          rows={gaps.unseen}
        />
        <TableCard
          title={words.unplanned}
          emptyTitle={words.noUnplanned}
          file="not-planned"
          isCut={false}
          firstRows={6}
          columns={[...signalColumns(), { label: t.count, unit: 'count', value: (row) => row.count }]}
          rows={gaps.unplanned}
        />
      </div>
      {!!gaps.misdeclared.length && (
        <TableCard
          title={words.misdeclared}
          file="not-as-declared"
          isCut={false}
          firstRows={6}
          columns={[
            { label: t.filters.event, value: (row) => row.name },
            { label: words.prop, value: (row) => row.prop },
            { label: words.fault, value: (row) => words.faults[row.fault](row.declared) },
            { label: words.shareOfEvents, unit: 'share', value: (row) => row.share },
          ]}
          rows={gaps.misdeclared}
        />
      )}
    </>
  )
}
