import type { PageRow } from '../../../src/reports/contract'
import { useReport } from '../data/reports'
import { pageFilter } from '../data/scope'
import { t } from '../i18n/language'
import { Await } from '../ui/Await'
import { pageColumns, type Column } from '../ui/columns'
import { ConditionsHint } from '../ui/NoRows'
import { TableCard } from '../ui/TableCard'
import { TrafficStrip } from './TrafficTotals'

export const VIEW_COLUMNS: Column<PageRow>[] = [
  { label: t.pvShort, unit: 'count', value: (row) => row.pv },
  { label: t.uvShort, unit: 'count', value: (row) => row.uv },
]

const COLUMNS: Column<PageRow>[] = [
  ...pageColumns(),
  ...VIEW_COLUMNS,
  { label: t.meanStay, unit: 'duration', value: (row) => row.meanStayMs },
  { label: t.medianStay, unit: 'duration', value: (row) => row.medianStayMs },
  { label: t.entries, unit: 'count', value: (row) => row.entries },
  { label: t.exits, unit: 'count', value: (row) => row.exits },
]

export function Pages() {
  return (
    <>
      <TrafficStrip />
      <Await query={useReport('pages')}>
        {({ pages }) => (
          <TableCard
            title={t.views.pages}
            help={t.pagesHelp}
            emptyHelp={<ConditionsHint />}
            file="pages"
            columns={COLUMNS}
            rows={pages}
            filterOf={pageFilter}
            weightOf={(row) => row.pv}
          />
        )}
      </Await>
    </>
  )
}
