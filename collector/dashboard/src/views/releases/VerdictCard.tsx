import { CircleCheck, Hourglass, ListFilter, TriangleAlert } from 'lucide-react'
import { useState, type ReactNode } from 'react'
import { Button } from 'react-aria-components'
import { nameEarlier } from '../../../../../src/plan/release'
import type { ReleaseReport, Signal } from '../../../../src/reports/releases/contract'
import { clearFilters } from '../../data/scope'
import { formatCount, formatDuration } from '../../i18n/format'
import { t } from '../../i18n/language'
import { Name } from '../../ui/columns'
import { ViewLink } from '../../ui/ViewLink'
import { errorPlace, SignalName, StatusBadge, type Status } from './columns'
import { signalLink } from './signal-link'

const FIRST_FLAGS = 8
const ICONS = { flagged: TriangleAlert, clear: CircleCheck, 'too-early': Hourglass, narrowed: ListFilter }

type Line = [status: Status, name: ReactNode, detail: string, signal?: Signal]

/** The report's own `flags` are in English, so these are told from its rows. */
function linesOf({ rates, props, errors, timings }: ReleaseReport): Line[] {
  const words = t.releases
  return [
    ...rates
      .filter(({ status }) => status === 'silent' || status === 'doubled')
      .map((row): Line => [
        row.status,
        <SignalName signal={row} />,
        words.seenOfExpected(formatCount(row.now.count), formatCount(row.expected ?? 0)),
        row,
      ]),
    ...props.map((row): Line => [
      row.now ? 'changed-type' : 'lost-prop',
      <SignalName signal={row} />,
      row.now ? `${row.prop}: ${row.before} → ${row.now}` : row.prop,
      row,
    ]),
    ...errors
      .filter(({ isFlagged }) => isFlagged)
      .map((row): Line => [
        'new-error',
        <Name text={row.wordings[0]} note={errorPlace(row)} />,
        words.times(formatCount(row.count)),
      ]),
    ...timings
      .filter(({ status }) => status === 'slower')
      .map((row): Line => [
        'slower',
        <SignalName signal={row} />,
        `p75 ${formatDuration(row.before.p75Ms)} → ${formatDuration(row.now.p75Ms)}`,
      ]),
  ]
}

function titleOf({ against, verdict, isFiltered }: ReleaseReport, flags: number): string {
  const words = t.releases
  const title = { flagged: words.flagged(formatCount(flags)), clear: words.clear, 'too-early': words.tooEarly }[verdict]
  if (!isFiltered || !against) return title
  // More time may never bring what the filters leave out.
  return verdict === 'too-early' ? words.tooFewFiltered : words.inFiltered(title)
}

function summaryOf(report: ReleaseReport): string {
  const { appVersion, against, verdict, sessions, versions, isFiltered } = report
  const words = t.releases
  const pushed = versions.find((version) => version.appVersion === appVersion)
  const compared = isFiltered ? words.comparedFiltered : words.compared
  const sentences = [
    against
      ? compared(appVersion, formatCount(sessions.now), nameEarlier(report), formatCount(sessions.before))
      : words.nothingEarlier(appVersion),
    against && verdict === 'too-early' && !isFiltered && words.needsTraffic,
    words.pushed(!!pushed?.hasPlan, formatCount(pushed?.maps ?? 0)),
  ]
  return sentences.filter(Boolean).join(' ')
}

export function VerdictCard({ report }: { report: ReleaseReport }) {
  const { verdict, isFiltered } = report
  const [showsAll, setShowsAll] = useState(false)
  const lines = linesOf(report)
  const linkOf = signalLink(report)
  // A part of the events cannot clear a release.
  const look = isFiltered && verdict !== 'flagged' ? 'narrowed' : verdict
  const Icon = ICONS[look]

  function renderLine([status, name, detail, signal]: Line, index: number) {
    const link = signal && linkOf(signal)
    return (
      <li key={index}>
        <StatusBadge status={status} /> {link ? <ViewLink to={link}>{name}</ViewLink> : name}{' '}
        <bdi className="flag-detail clipped">{detail}</bdi>
      </li>
    )
  }

  return (
    <section className="card" aria-label={t.views.releases}>
      <header className={`verdict verdict-${look}`}>
        <Icon aria-hidden />
        <div>
          <h2>{titleOf(report, lines.length)}</h2>
          <p className="muted">{summaryOf(report)}</p>
        </div>
      </header>
      {isFiltered && (
        <p className="notice verdict-filters">
          {t.releases.onlyFiltered}
          <Button className="button" onPress={clearFilters}>
            {t.releases.clearFilters}
          </Button>
        </p>
      )}
      {!!lines.length && (
        <ul className="flags">{lines.slice(0, showsAll ? undefined : FIRST_FLAGS).map(renderLine)}</ul>
      )}
      {!showsAll && lines.length > FIRST_FLAGS && (
        <footer className="card-foot">
          <Button className="link" onPress={() => setShowsAll(true)}>
            {t.showMore(formatCount(lines.length - FIRST_FLAGS))}
          </Button>
        </footer>
      )}
    </section>
  )
}
