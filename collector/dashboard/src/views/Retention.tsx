import type { CSSProperties } from 'react'
import type { Cohort, Reports } from '../../../src/reports/contract'
import { RETENTION_COHORTS, RETENTION_PERIODS } from '../../../src/reports/options'
import { navigate, useAddress } from '../data/address'
import { useChoices, useReport } from '../data/reports'
import { useScope } from '../data/scope'
import { formatCount, formatFigure, formatRange, formatWeekday } from '../i18n/format'
import { t } from '../i18n/language'
import { Await } from '../ui/Await'
import { Card, Empty } from '../ui/Card'
import { toCsvRows, type Column } from '../ui/columns'
import { CsvButton } from '../ui/CsvButton'
import { LineChart } from '../ui/LineChart'
import { NoRows } from '../ui/NoRows'
import { Picker } from '../ui/Picker'
import { stepChoices } from './step-choices'
import { SubjectMenu } from './StepMenu'

type Report = Reports['retention']

/** The darkest cell keeps its text readable. */
const MAX_SHADE_PERCENT = 55

function csvColumns({ period, curve }: Report): Column<Cohort>[] {
  return [
    { label: t.cohort, value: (cohort) => cohort.from },
    { label: t.people, unit: 'count', value: (cohort) => cohort.people },
    ...curve.map((_, index): Column<Cohort> => ({
      label: t.periodsLater[period](index + 1),
      unit: 'count',
      value: ({ returns }) => returns[index]?.people ?? null,
    })),
    {
      label: t.unfinished,
      value: ({ returns, isUnfinished }) =>
        isUnfinished ? t.people : returns.at(-1)?.isUnfinished ? t.periodsLater[period](returns.length) : '',
    },
  ]
}

function CohortTable({ period, cohorts, curve }: Report) {
  const { today } = useScope()
  const highest = Math.max(...cohorts.flatMap(({ returns }) => returns.map(({ rate }) => rate ?? 0)), Number.EPSILON)
  const mark = <span className="visually-hidden"> ({t.unfinished})</span>
  return (
    <div className="cohort-scroll" tabIndex={0} role="group" aria-label={t.cohorts}>
      <table className="cohorts">
        <thead>
          <tr>
            <th scope="col">{t.cohort}</th>
            <th scope="col">{t.people}</th>
            {curve.map((_, index) => (
              <th key={index} scope="col">
                {t.periodsLater[period](index + 1)}
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          <tr className="cohort-mean">
            <th scope="row">{t.allCohorts}</th>
            <td />
            {curve.map((rate, index) => (
              <td key={index}>{formatFigure('share', rate)}</td>
            ))}
          </tr>
          {cohorts.map((cohort) => (
            <tr key={cohort.from}>
              <th scope="row">{period === 'day' ? formatWeekday(cohort.from) : formatRange(cohort, today)}</th>
              <td className={cohort.isUnfinished ? 'is-unfinished' : undefined}>
                {formatCount(cohort.people)}
                {cohort.isUnfinished && mark}
              </td>
              {cohort.returns.map(({ people, rate, isUnfinished }, index) => (
                <td
                  key={index}
                  className={`shaded ${isUnfinished ? 'is-unfinished' : ''}`}
                  style={{ '--shade': `${(MAX_SHADE_PERCENT * (rate ?? 0)) / highest}%` } as CSSProperties}
                  title={t.cameBack(formatCount(people), formatCount(cohort.people))}
                >
                  {formatFigure('share', rate)}
                  {isUnfinished && mark}
                </td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
    </div>
  )
}

/** A range may begin before the app did. */
function fromFirstPeople(report: Report): Report {
  const cohorts = report.cohorts.slice(
    Math.max(
      report.cohorts.findIndex(({ people }) => people),
      0,
    ),
  )
  return { ...report, cohorts, curve: report.curve.slice(0, cohorts[0]?.returns.length) }
}

function Cohorts(report: Report) {
  const { timeZone } = useScope()
  const { period, cohort, cohorts, curve } = report
  if (!cohorts.some(({ people }) => people)) {
    return (
      <Card title={t.views.retention}>
        <NoRows />
      </Card>
    )
  }
  const finished = curve.slice(0, curve.map((rate) => rate !== null).lastIndexOf(true) + 1)
  const labels = finished.map((_, index) => t.periodsLater[period](index + 1))
  const isRunning = cohorts.some((each) => each.isUnfinished || each.returns.at(-1)?.isUnfinished)
  return (
    <>
      <Card title={t.views.retention} help={t.retentionHelp[cohort]}>
        {finished.length ? (
          <div className="curve">
            <LineChart
              title={t.views.retention}
              unit="share"
              labels={labels}
              lines={[{ values: finished, nameAt: (index) => labels[index], colour: 'accent', look: 'filled' }]}
            />
          </div>
        ) : (
          <Empty title={t.noFinishedPeriod}>{t.noFinishedPeriodHelp}</Empty>
        )}
      </Card>
      <Card
        title={t.cohorts}
        actions={
          <CsvButton title={t.cohorts} file="retention" rows={() => toCsvRows(csvColumns(report), cohorts, timeZone)} />
        }
      >
        <CohortTable {...report} />
        {isRunning && (
          <footer className="legend muted">
            <span className="legend-unfinished">{t.unfinishedHelp}</span>
          </footer>
        )}
      </Card>
    </>
  )
}

export function Retention() {
  const address = useAddress()
  const period = RETENTION_PERIODS.find((each) => each === address.get('period')) ?? RETENTION_PERIODS[0]
  const cohort = RETENTION_COHORTS.find((each) => each === address.get('cohort')) ?? RETENTION_COHORTS[0]
  const returning = address.get('returning') ?? ''
  const known = useChoices().data
  return (
    <>
      <div className="toolbar">
        <Picker
          label={t.cohort}
          options={RETENTION_COHORTS.map((value) => ({ value, label: t.cohortKinds[value] }))}
          value={cohort}
          onChange={(value) => navigate({ cohort: value })}
        />
        <Picker
          label={t.period}
          options={RETENTION_PERIODS.map((value) => ({ value, label: t.periods[value] }))}
          value={period}
          onChange={(value) => navigate({ period: value })}
        />
        <SubjectMenu
          label={t.returningWith}
          subject={returning}
          none={t.anything}
          choices={known ? stepChoices(known) : []}
          onChoose={(value) => navigate({ returning: value || undefined })}
        />
      </div>
      <Await query={useReport('retention', { period, cohort, returning })}>
        {(report) => <Cohorts {...fromFirstPeople(report)} />}
      </Await>
    </>
  )
}
