import type { Reports, ShareFigures } from '../../../src/reports/contract'
import { MAX_SHARERS } from '../../../src/reports/limits'
import { navigate, useAddress, type Changes } from '../data/address'
import { useChoices, useReport } from '../data/reports'
import { SAMPLE_APP_ID, SAMPLE_SHARES } from '../data/sample'
import { useScope } from '../data/scope'
import { fieldLabel, pageLabel, type Unit } from '../i18n/format'
import { t } from '../i18n/language'
import { Await } from '../ui/Await'
import { Card } from '../ui/Card'
import { Name, pageColumns, withApp, type Column } from '../ui/columns'
import { FieldMenu } from '../ui/FieldMenu'
import { keyColumn, useKeyFilter } from '../ui/key-rows'
import { NoRows } from '../ui/NoRows'
import { TableCard } from '../ui/TableCard'
import { TotalFigure } from '../ui/TotalFigure'
import { elementLink } from './event-links'
import { stepChoices } from './step-choices'
import { SubjectMenu } from './StepMenu'

type Report = Reports['shares']

interface Figure extends Column<ShareFigures> {
  unit: Unit
  value(row: ShareFigures): number | null
}

function figuresOf({ isFollowed, totals }: Report): Figure[] {
  const figure = (name: keyof ShareFigures, unit: Unit = 'count'): Figure => ({
    label: t.sharing[name],
    unit,
    value: (row) => row[name],
  })
  const made = [figure('sharers'), figure('shares')]
  if (!isFollowed) return made
  const brought = [figure('opens'), figure('opensPerShare', 'amount'), figure('people'), figure('newPeople')]
  return [...made, ...brought, ...(totals.converted === null ? [] : [figure('converted')])]
}

function Totals({ report }: { report: Report }) {
  return (
    <section className="card" aria-label={t.views.shares}>
      <div className="totals">
        {figuresOf(report).map(({ label, unit, value }) => (
          <div key={label} className="total">
            <span className="total-label">{label}</span>
            <TotalFigure unit={unit} value={value(report.totals)} />
          </div>
        ))}
      </div>
    </section>
  )
}

const ELEMENT: Column<Report['elements'][number]> = {
  label: t.element,
  value: (row) => [withApp(row, pageLabel(row)), row.element || row.eleSn].join(' · '),
  render: (row) => <Name text={row.element || t.sharing.unmarked} sn={row.eleSn} note={withApp(row, pageLabel(row))} />,
}

const SHARER: Column<Report['sharers'][number]> = {
  label: t.sharing.sharer,
  value: ({ userId, deviceId }) => userId || deviceId,
  render: ({ userId, deviceId }) => <Name text={userId || deviceId} note={userId ? '' : t.sharing.device} />,
}

function Tables({ report, by }: { report: Report; by: string }) {
  const { isReportsOnly } = useScope()
  const figures = figuresOf(report)
  const keyFilter = useKeyFilter(by, report.values)
  const weightOf = (row: ShareFigures): number => (report.isFollowed ? row.opens : row.shares)
  const table = <Row extends ShareFigures>(
    name: 'pages' | 'elements' | 'depths',
    names: Column<NoInfer<Row>>[],
    rows: Row[],
    linkOf?: (row: NoInfer<Row>) => Changes | undefined,
  ) =>
    !!rows.length && (
      <TableCard
        title={t.sharing.by[name]}
        help={name === 'depths' ? t.sharing.depthHelp : undefined}
        file={`shares-${name}`}
        columns={[...names, ...figures]}
        rows={rows}
        linkOf={linkOf}
        weightOf={weightOf}
      />
    )

  if (!report.totals.shares && !report.totals.opens) {
    return (
      <Card title={t.views.shares}>
        <NoRows>{t.sharing.none}</NoRows>
      </Card>
    )
  }
  return (
    <>
      <Totals report={report} />
      {!report.isFollowed && <p className="notice">{t.sharing.notFollowed}</p>}
      {table('pages', pageColumns(), report.pages)}
      {by && (
        <TableCard
          title={t.splitOf(t.views.shares, fieldLabel(by))}
          file="shares-split"
          columns={[keyColumn(by), ...figures]}
          rows={report.values}
          weightOf={weightOf}
          {...keyFilter}
        />
      )}
      {table('elements', [ELEMENT], report.elements, elementLink(report.elements))}
      {table('depths', [{ label: t.sharing.depth, value: ({ depth }) => `${depth}` }], report.depths)}
      {!isReportsOnly && (
        <TableCard
          title={t.sharing.topSharers}
          file="sharers"
          cap={MAX_SHARERS}
          columns={[SHARER, ...figures.slice(1)]}
          rows={report.sharers}
          weightOf={weightOf}
          onChoose={({ userId, deviceId }) => navigate(userId ? { view: 'live', userId } : { view: 'live', deviceId })}
        />
      )}
    </>
  )
}

export function Shares() {
  const address = useAddress()
  const { filters } = useScope()
  const known = useChoices().data
  const asked =
    filters.appId === SAMPLE_APP_ID && !address.has('goal')
      ? SAMPLE_SHARES
      : { by: address.get('shareBy') ?? '', goal: address.get('goal') ?? '' }
  const query = useReport('shares', { ...asked })
  const change = ({ by = asked.by, goal = asked.goal }): void => navigate({ shareBy: by, goal })

  return (
    <>
      <div className="toolbar">
        <FieldMenu label={t.splitBy} field={asked.by} none={t.nothing} onChange={(by) => change({ by })} />
        <SubjectMenu
          label={t.sharing.goal}
          subject={asked.goal}
          none={t.nothing}
          choices={known ? stepChoices(known) : []}
          onChoose={(goal) => change({ goal })}
        />
      </div>
      <Await query={query}>{(report) => <Tables report={report} by={asked.by} />}</Await>
    </>
  )
}
