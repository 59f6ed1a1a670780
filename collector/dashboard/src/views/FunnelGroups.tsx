import type { Reports } from '../../../src/reports/contract'
import { MAX_FUNNEL_GROUPS } from '../../../src/reports/limits'
import { fieldLabel } from '../i18n/format'
import { t } from '../i18n/language'
import type { Column } from '../ui/columns'
import { keyColumn } from '../ui/key-rows'
import { TableCard } from '../ui/TableCard'
import { shareOf } from './FunnelSteps'

type Group = NonNullable<Reports['funnel']['groups']>[number]

/** `names` are those of the steps. */
export function FunnelGroups({ field, names, report }: { field: string; names: string[]; report: Reports['funnel'] }) {
  const columns: Column<Group>[] = [
    keyColumn(field),
    ...names.map((name, index): Column<Group> => ({
      label: `${index + 1}. ${name}`,
      unit: 'count',
      value: ({ people }) => people[index] ?? null,
    })),
    { label: t.conversion, unit: 'share', value: ({ people }) => shareOf(people[people.length - 1], people[0]) },
  ]
  return (
    <TableCard
      title={t.splitOf(t.views.funnel, fieldLabel(field))}
      help={t.funnelGroupsHelp}
      file="funnel-split"
      cap={MAX_FUNNEL_GROUPS}
      isCut={report.isCut}
      columns={columns}
      rows={report.groups ?? []}
      weightOf={({ people }) => people[0]}
    />
  )
}
