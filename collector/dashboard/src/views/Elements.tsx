import type { ElementRow, Reports } from '../../../src/reports/contract'
import { useReport } from '../data/reports'
import { elementLabel, pageLabel } from '../i18n/format'
import { t } from '../i18n/language'
import { Await } from '../ui/Await'
import { Name, pageColumns, withApp, type Column } from '../ui/columns'
import { TableCard } from '../ui/TableCard'
import { customEventLink, elementLink } from './event-links'
import { TrafficStrip } from './TrafficTotals'

export const ELEMENT_COLUMN: Column<ElementRow> = {
  label: t.element,
  value: elementLabel,
  render: (row) => <Name text={elementLabel(row)} sn={row.eleSn} note={withApp(row, pageLabel(row))} />,
}
export const TAPS: Column<ElementRow> = { label: t.taps, unit: 'count', value: (row) => row.taps }
export const CLICK_THROUGH: Column<ElementRow> = {
  label: t.clickThroughRate,
  unit: 'share',
  value: (row) => row.clickThroughRate,
}

const COLUMNS: Column<ElementRow>[] = [
  ELEMENT_COLUMN,
  { label: 'eleSn', value: (row) => row.eleSn, isCsvOnly: true },
  ...pageColumns().map((column) => ({ ...column, isCsvOnly: true })),
  { label: t.exposures, unit: 'count', value: (row) => row.exposures },
  TAPS,
  CLICK_THROUGH,
  { label: t.shares, unit: 'count', value: (row) => row.shares },
  { label: t.otherActions, unit: 'count', value: (row) => row.otherActions },
  { label: t.uv, unit: 'count', value: (row) => row.visitors },
]

const EVENT_COLUMNS: Column<Reports['elements']['events'][number]>[] = [
  { label: t.name, value: (row) => row.name },
  { label: t.count, unit: 'count', value: (row) => row.count },
  { label: t.uv, unit: 'count', value: (row) => row.visitors },
]

export function Elements() {
  return (
    <>
      <TrafficStrip />
      <Await query={useReport('elements')}>
        {({ elements, events }) => (
          <>
            <TableCard
              title={t.views.elements}
              help={t.elementsHelp}
              emptyHelp={t.noElements}
              file="elements"
              columns={COLUMNS}
              rows={elements}
              linkOf={elementLink(elements)}
              weightOf={(row) => row.taps}
            />
            <TableCard
              title={t.customEvents}
              emptyHelp={t.noCustomEvents}
              file="events"
              columns={EVENT_COLUMNS}
              rows={events}
              linkOf={customEventLink}
              weightOf={(row) => row.count}
            />
          </>
        )}
      </Await>
    </>
  )
}
