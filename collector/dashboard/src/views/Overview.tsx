import { addDays } from '../../../src/calendar'
import type { Period, Reports } from '../../../src/reports/contract'
import { useAddress } from '../data/address'
import { useApps, useReport } from '../data/reports'
import { useScope } from '../data/scope'
import { formatRange, hourLabel } from '../i18n/format'
import { t } from '../i18n/language'
import { Await } from '../ui/Await'
import { Empty } from '../ui/Card'
import { toCsvRows, type Column } from '../ui/columns'
import { CsvButton } from '../ui/CsvButton'
import { ConditionsHint } from '../ui/NoRows'
import { ViewLink } from '../ui/ViewLink'
import { Devices } from './Devices'
import { Highlights } from './Highlights'
import { METRICS } from './traffic-metrics'
import { TrafficChart } from './TrafficChart'
import { TrafficTotals } from './TrafficTotals'

type Pair = Period['series']

function pairColumns(index: number, suffix: string): Column<Pair>[] {
  return [
    { label: t.time + suffix, value: (pair) => `${pair[index].day} ${hourLabel(pair[index])}`.trim() },
    ...METRICS.map(({ name, label, unit }) => ({
      label: label + suffix,
      unit,
      value: (pair: Pair) => pair[index][name],
    })),
  ]
}
const CSV_COLUMNS = [...pairColumns(0, ''), ...pairColumns(1, ` (${t.periodBefore})`)]

/** An app that has gone quiet should not look like one that never sent anything. */
function NoTraffic() {
  const { filters, from, today, isReportsOnly } = useScope()
  const lastDay = useApps().data?.apps.find(({ appId }) => appId === filters.appId)?.lastDay
  return (
    <Empty title={t.noTraffic}>
      {lastDay && lastDay < from ? (
        <>
          {t.lastEventOn(formatRange({ from: lastDay, to: lastDay }, today))}{' '}
          <ViewLink className="link" to={{ range: undefined, from: addDays(lastDay, -6), to: lastDay }}>
            {t.showThatWeek}
          </ViewLink>
        </>
      ) : (
        <ConditionsHint>
          {!isReportsOnly && (
            <ViewLink className="link" to={{ view: 'live' }}>
              {t.seeArrivals}
            </ViewLink>
          )}
        </ConditionsHint>
      )}
    </Empty>
  )
}

function Traffic({ current, previous }: Reports['overview']) {
  const { today, timeZone } = useScope()
  const address = useAddress()
  const metric = METRICS.find(({ name }) => name === address.get('metric')) ?? METRICS[0]
  const pairs = current.series.map((point, index) => [point, previous.series[index]])
  return (
    <section className="card" aria-label={t.traffic}>
      <TrafficTotals current={current} previous={previous} charted={metric} />
      {current.totals.pv || previous.totals.pv ? (
        <>
          <TrafficChart current={current} previous={previous} metric={metric} />
          <footer className="legend muted">
            <span className="legend-now">{formatRange(current, today)}</span>
            <span className="legend-before">{formatRange(previous, today)}</span>
            <span className="legend-note">{current.to >= today && t.sameMomentNote}</span>
            <CsvButton title={t.traffic} file="traffic" rows={() => toCsvRows(CSV_COLUMNS, pairs, timeZone)} />
          </footer>
        </>
      ) : (
        <NoTraffic />
      )}
    </section>
  )
}

export function Overview() {
  const query = useReport('overview')
  return (
    <>
      <Await query={query}>{(overview) => <Traffic {...overview} />}</Await>
      {!query.error && <Highlights />}
      {!query.error && <Devices />}
    </>
  )
}
