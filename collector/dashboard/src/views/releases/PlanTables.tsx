import { nameEarlier } from '../../../../../src/plan/release'
import type { PlanGaps, ReleaseReport } from '../../../../src/reports/releases/contract'
import { t } from '../../i18n/language'
import { TableCard } from '../../ui/TableCard'
import { signalColumns } from './columns'
import { signalLink } from './signal-link'

export function PlanTables({ gaps, report }: { gaps: PlanGaps; report: ReleaseReport }) {
  const against = nameEarlier(report)
  const words = t.releases
  const linkOf = signalLink(report)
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
          // A planned share's key names its kind, and no element.
          linkOf={(row) => (row.type === 'share' && !row.eleSn ? undefined : linkOf(row))}
        />
        <TableCard
          title={words.unplanned}
          emptyTitle={report.isFiltered ? words.inFiltered(words.noUnplanned) : words.noUnplanned}
          file="not-planned"
          isCut={false}
          firstRows={6}
          columns={[...signalColumns(), { label: t.count, unit: 'count', value: (row) => row.count }]}
          rows={gaps.unplanned}
          linkOf={linkOf}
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
          linkOf={({ name }) => linkOf({ type: 'custom', name, pageSn: '', path: '', title: '', eleSn: '' })}
        />
      )}
    </>
  )
}
