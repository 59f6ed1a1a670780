import { ArrowDownRight, ArrowUpRight } from 'lucide-react'
import type { Reports } from '../../../src/reports/contract'
import { useReport } from '../data/reports'
import { formatFigure, formatShare } from '../i18n/format'
import { t } from '../i18n/language'
import { Await } from '../ui/Await'
import { TotalFigure } from '../ui/TotalFigure'
import { ViewLink } from '../ui/ViewLink'
import { MAIN_METRICS, METRICS, type Metric } from './traffic-metrics'

function Change({ now, before, metric }: { now: number | null; before: number | null; metric: Metric }) {
  if (now === null || !before) return null
  const change = now / before - 1
  if (!change) return <span className="change muted">{formatShare(0)}</span>
  return (
    <span className={`change ${(metric.isLowerBetter ? change < 0 : change > 0) ? 'good' : 'bad'}`}>
      {change > 0 ? <ArrowUpRight aria-hidden /> : <ArrowDownRight aria-hidden />}
      <span className="visually-hidden">{change > 0 ? '+' : '-'}</span>
      {formatShare(Math.abs(change))}
    </span>
  )
}

/** Each total leads to its chart. */
export function TrafficTotals({ current, previous, charted }: Reports['overview'] & { charted?: Metric }) {
  return (
    <div className="totals">
      {(charted ? METRICS : MAIN_METRICS).map((metric) => {
        const [now, before] = [current.totals[metric.name], previous.totals[metric.name]]
        const to = { view: 'overview', metric: metric.name }
        return (
          <ViewLink key={metric.name} to={to} className="total" aria-current={metric === charted || undefined}>
            <span className="total-label">
              {metric.label} <span className="faint">{metric.short}</span>
            </span>
            <TotalFigure unit={metric.unit} value={now} />
            <span className="total-before">
              <Change now={now} before={before} metric={metric} />{' '}
              {before !== null && <span className="muted">{t.before(formatFigure(metric.unit, before))}</span>}
            </span>
          </ViewLink>
        )
      })}
    </div>
  )
}

/** Goes above a table, where it shows what choosing a row does. */
export function TrafficStrip() {
  return (
    <Await query={useReport('overview', {}, { isSecondary: true })} size="strip">
      {(overview) => (
        <section className="card" aria-label={t.traffic}>
          <TrafficTotals {...overview} />
        </section>
      )}
    </Await>
  )
}
