// The top of the other views' tables, under the chart.
import { ArrowRight } from 'lucide-react'
import { useReport } from '../data/reports'
import { pageFilter } from '../data/scope'
import { t } from '../i18n/language'
import { Await } from '../ui/Await'
import { Card, Empty } from '../ui/Card'
import { pageColumns, type Column } from '../ui/columns'
import { DataTable, type DataTableProps } from '../ui/DataTable'
import { ViewLink } from '../ui/ViewLink'
import { REACH_COLUMNS, SCENE_COLUMN, sceneFilter } from './Channels'
import { CLICK_THROUGH, ELEMENT_COLUMN, TAPS } from './Elements'
import { ERROR_COLUMN, ERROR_FIGURES } from './Errors'
import { elementLink } from './event-links'
import { VIEW_COLUMNS } from './Pages'

const ROWS = 6
const SECONDARY = { isSecondary: true }
const SOURCE_COLUMN: Column<{ name: string }> = { label: t.filters.utmSource, value: (row) => row.name }

function Highlight<Row>({ view, rows, ...table }: DataTableProps<Row> & { view: string }) {
  const link = (
    <ViewLink className="link" to={{ view }} aria-label={`${t.seeAll}: ${table.title}`}>
      {t.seeAll} <ArrowRight aria-hidden />
    </ViewLink>
  )
  return (
    <Card title={table.title} actions={link}>
      {rows.length ? <DataTable {...table} rows={rows.slice(0, ROWS)} /> : <Empty title={t.noRows} />}
    </Card>
  )
}

export function Highlights() {
  return (
    <div className="pair">
      <Await query={useReport('pages', {}, SECONDARY)}>
        {({ pages }) => (
          <Highlight
            view="pages"
            title={t.views.pages}
            rows={pages}
            columns={[...pageColumns({ showsPath: false }), ...VIEW_COLUMNS]}
            filterOf={pageFilter}
            weightOf={(row) => row.pv}
          />
        )}
      </Await>
      <Await query={useReport('elements', {}, SECONDARY)}>
        {({ elements }) => (
          <Highlight
            view="elements"
            title={t.views.elements}
            rows={elements}
            columns={[ELEMENT_COLUMN, TAPS, CLICK_THROUGH]}
            linkOf={elementLink(elements)}
            weightOf={(row) => row.taps}
          />
        )}
      </Await>
      <Await query={useReport('channels', {}, SECONDARY)}>
        {({ scenes, utmSources }) =>
          scenes.length ? (
            <Highlight
              view="channels"
              title={t.views.channels}
              rows={scenes}
              columns={[SCENE_COLUMN, ...REACH_COLUMNS]}
              filterOf={sceneFilter}
              weightOf={(row) => row.sessions}
            />
          ) : (
            <Highlight
              view="channels"
              title={t.views.channels}
              rows={utmSources}
              columns={[SOURCE_COLUMN, ...REACH_COLUMNS]}
              filterOf={({ name }) => ({ utmSource: name })}
              weightOf={(row) => row.sessions}
            />
          )
        }
      </Await>
      <Await query={useReport('errors', {}, SECONDARY)}>
        {({ errors }) => (
          <Highlight
            view="errors"
            title={t.views.errors}
            rows={errors}
            columns={[ERROR_COLUMN, ...ERROR_FIGURES]}
            filterOf={({ error }) => ({ error })}
            weightOf={(row) => row.count}
          />
        )}
      </Await>
    </div>
  )
}
