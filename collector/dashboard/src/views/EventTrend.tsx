// A subject's totals, and the chart of one of them.
import type { CSSProperties } from 'react'
import type { Measures, Point, Reports } from '../../../src/reports/contract'
import { useAddress } from '../data/address'
import { useScope } from '../data/scope'
import { axisLabel, fieldLabel, hourLabel, keyLabel, keyText, pointLabel, type Unit } from '../i18n/format'
import { t } from '../i18n/language'
import { toCsvRows, type Column } from '../ui/columns'
import { CsvButton } from '../ui/CsvButton'
import { LineChart, type Line } from '../ui/LineChart'
import { NoRows } from '../ui/NoRows'
import { TotalFigure } from '../ui/TotalFigure'
import { ViewLink } from '../ui/ViewLink'
import type { StepChoice } from './step-choices'

const LINE_COLOURS = ['accent', 'line-2', 'line-3', 'line-4', 'line-5']

interface Measure {
  name: keyof Measures
  label: string
  unit: Unit
}

/** An element that is only ever tapped needs no count of its uses beside that of its taps. */
export function measuresOf({ kind }: StepChoice, value: string, totals: Measures): Measure[] {
  const isSeen = !!totals.exposures
  const measures: (Measure | false | '')[] = [
    isSeen && { name: 'exposures', label: t.exposures, unit: 'count' },
    !!(totals.taps || isSeen) && { name: 'taps', label: t.taps, unit: 'count' },
    isSeen && { name: 'clickThrough', label: t.clickThroughRate, unit: 'share' },
    (totals.taps !== totals.count || !(totals.taps || isSeen)) && {
      name: 'count',
      label: t.counts[kind],
      unit: 'count',
    },
    { name: 'people', label: t.people, unit: 'count' },
    value && { name: 'sum', label: t.sumOf(fieldLabel(value)), unit: 'amount' },
    value && { name: 'mean', label: t.meanOf(fieldLabel(value)), unit: 'amount' },
  ]
  return measures.filter((measure) => !!measure)
}

export function EventTrend({ report, measures }: { report: Reports['breakdown']; measures: Measure[] }) {
  const { today, timeZone } = useScope()
  const wanted = useAddress().get('measure')
  const charted = measures.find(({ name }) => name === wanted) ?? measures[0]
  const { totals, series, seriesByKey, rows } = report
  const valuesOf = (points: Measures[]) => points.map((point) => point[charted.name] ?? null)
  const lines: Line[] = seriesByKey.length
    ? seriesByKey.map((each, index) => ({
        values: valuesOf(each.series),
        nameAt: (at) => `${pointLabel(series[at])}  ${keyLabel(each.key)}`,
        colour: LINE_COLOURS[index],
      }))
    : [{ values: valuesOf(series), nameAt: (at) => pointLabel(series[at]), colour: 'accent', look: 'filled' }]
  const csvColumns: Column<Measures & Point>[] = [
    { label: t.time, value: (point) => `${point.day} ${hourLabel(point)}`.trim() },
    ...measures.map(({ name, label, unit }) => ({ label, unit, value: (point: Measures) => point[name] ?? null })),
    ...seriesByKey.map((each) => ({
      label: `${charted.label}: ${keyText(each.key)}`,
      unit: charted.unit,
      value: (point: Measures & Point) => each.series[series.indexOf(point)][charted.name] ?? null,
    })),
  ]

  return (
    <section className="card" aria-label={t.overTime}>
      <div className="totals">
        {measures.map((measure) => (
          <ViewLink
            key={measure.name}
            to={{ measure: measure.name }}
            className="total"
            aria-current={measure === charted || undefined}
          >
            <bdi className="total-label clipped">{measure.label}</bdi>
            <TotalFigure unit={measure.unit} value={totals[measure.name] ?? null} />
          </ViewLink>
        ))}
      </div>
      {rows.length ? (
        <>
          <LineChart
            title={charted.label}
            unit={charted.unit}
            labels={series.map(axisLabel)}
            lines={lines}
            unfinished={series.at(-1)?.day === today ? series.length - 1 : undefined}
          />
          <footer className="legend muted">
            {seriesByKey.map(({ key }, index) => (
              <bdi
                key={index}
                className="legend-key clipped"
                style={{ '--key': `var(--${LINE_COLOURS[index]})` } as CSSProperties}
              >
                {keyLabel(key)}
              </bdi>
            ))}
            <span className="legend-note">
              {seriesByKey.length > 0 && rows.length > seriesByKey.length && t.busiestCharted(seriesByKey.length)}
            </span>
            <CsvButton title={t.overTime} file="trend" rows={() => toCsvRows(csvColumns, series, timeZone)} />
          </footer>
        </>
      ) : (
        <NoRows />
      )}
    </section>
  )
}
