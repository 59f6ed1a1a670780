import type { PushedPlan } from '../../../../src/plan/release'
import type { Check, Flag } from './check'
import type { RateRow, Signal } from './contract'
import { describePlatform, describeSignal } from './describe'
import {
  canTell,
  compare,
  hasRisen,
  isSilent,
  onPlatform,
  platformsToTest,
  totalOf,
  type Comparison,
  type Tally,
} from './evidence'
import { isUnplanned, plansExposure } from './planned'
import { idOf, pageKeyOf, type Counted } from './signals'

const ORDER: RateRow['status'][] = ['silent', 'doubled', 'removed', 'new', 'steady', 'too-early']

interface Plans {
  /** Platforms may be compared with different versions. */
  before: (PushedPlan | undefined)[]
  now: PushedPlan | undefined
}

function wasRemoved({ before, now }: Plans, signal: Signal): boolean {
  const wasWatched = signal.type === 'exposure' && before.some((plan) => plansExposure(plan, signal))
  return (wasWatched && now && !plansExposure(now, signal)) || isUnplanned(now, signal)
}

function statusOf(comparison: Comparison, needed: number): RateRow['status'] {
  if (isSilent(comparison, needed)) return 'silent'
  if (comparison.expected && hasRisen(comparison, needed)) return 'doubled'
  return canTell(comparison, needed) ? 'steady' : 'too-early'
}

function isFlagged({ status }: RateRow): boolean {
  return status === 'silent' || status === 'doubled'
}

function flagOf(row: RateRow): Flag {
  const kind = row.status === 'silent' ? 'silent' : 'doubled'
  const what = `${kind === 'silent' ? 'went silent' : 'doubled'}${describePlatform(row)}`
  const text = `${describeSignal(row)} ${what}: ${row.now.count} seen, ${Math.round(row.expected!)} expected`
  return { id: `${kind} ${idOf(row)}`, kind, text }
}

interface Measured extends Pick<RateRow, 'platform' | 'before' | 'now'> {
  comparison: Comparison
}

function measure(events: Tally, chances: Tally, platform: string): Measured {
  const [some, of] = [onPlatform(events, platform), onPlatform(chances, platform)]
  const [before, now] = (['before', 'now'] as const).map((side) => {
    const [count, outOf] = [totalOf(some, side), totalOf(of, side)]
    return { count, rate: outOf ? count / outOf : null }
  })
  return { platform, before, now, comparison: compare(some, of) }
}

/** With a plan, what it does not have is left to `findUnplanned`, unless it once had a number and has now gone. */
export function checkRates(signals: Counted[], sessions: Tally, plans: Plans): Check<RateRow> {
  const pages = signals.filter(({ signal }) => signal.type === 'page_view')
  const viewsOf = new Map(pages.map(({ signal, tally }) => [pageKeyOf(signal), tally]))
  const compared = signals.flatMap(({ signal, tally }) => {
    const isRemoved = !totalOf(tally, 'now') && wasRemoved(plans, signal)
    const hadNumber = signal.type === 'custom' || (signal.type === 'page_view' ? signal.pageSn : signal.eleSn)
    if (signal.type === 'timing' || (isUnplanned(plans.now, signal) && !(isRemoved && hadNumber))) return []
    const views = signal.type === 'page_view' ? undefined : viewsOf.get(pageKeyOf(signal))
    const measures = platformsToTest(tally).map((platform) => measure(tally, views ?? sessions, platform))
    return [{ signal, per: views ? ('view' as const) : ('session' as const), isRemoved, measures }]
  })

  return {
    tests: 2 * compared.flatMap(({ measures }) => measures).length,
    judge(needed) {
      const rows = compared.map(({ signal, per, isRemoved, measures }) => {
        const judged = measures.map(({ comparison, ...figures }): RateRow => {
          const status = isRemoved ? 'removed' : figures.before.count ? statusOf(comparison, needed) : 'new'
          return { ...signal, per, ...figures, expected: comparison.expected, status }
        })
        return judged.find(isFlagged) ?? judged[0]
      })
      rows.sort((one, other) => ORDER.indexOf(one.status) - ORDER.indexOf(other.status))
      return { rows, flags: rows.filter(isFlagged).map(flagOf) }
    },
  }
}
