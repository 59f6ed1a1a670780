import { CircleCheck, Hourglass, TriangleAlert } from 'lucide-react'
import { useState, type ReactNode } from 'react'
import { Button } from 'react-aria-components'
import type { ReleaseReport } from '../../../../src/reports/releases/contract'
import { formatCount, formatDuration } from '../../i18n/format'
import { t } from '../../i18n/language'
import { Name } from '../../ui/columns'
import { placeLabel } from '../Stack'
import { SignalName, StatusBadge, type Status } from './columns'

const FIRST_FLAGS = 8
const ICONS = { flagged: TriangleAlert, clear: CircleCheck, 'too-early': Hourglass }

type Line = [status: Status, name: ReactNode, detail: string]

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
      ]),
    ...props.map((row): Line => [
      row.now ? 'changed-type' : 'lost-prop',
      <SignalName signal={row} />,
      row.now ? `${row.prop}: ${row.before} → ${row.now}` : row.prop,
    ]),
    ...errors
      .filter(({ isFlagged }) => isFlagged)
      .map(({ wordings, frames, count }): Line => [
        'new-error',
        <Name text={wordings[0]} note={placeLabel(frames)} />,
        words.times(formatCount(count)),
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

export function VerdictCard({ report }: { report: ReleaseReport }) {
  const { appVersion, against, verdict, sessions, versions } = report
  const [showsAll, setShowsAll] = useState(false)
  const words = t.releases
  const lines = linesOf(report)
  const pushed = versions.find((version) => version.appVersion === appVersion)
  const title = { flagged: words.flagged(formatCount(lines.length)), clear: words.clear, 'too-early': words.tooEarly }
  const sentences = [
    against
      ? words.compared(appVersion, formatCount(sessions.now), against, formatCount(sessions.before))
      : words.nothingEarlier(appVersion),
    against && verdict === 'too-early' && words.needsTraffic,
    words.pushed(!!pushed?.hasPlan, formatCount(pushed?.maps ?? 0)),
  ]
  const Icon = ICONS[verdict]
  return (
    <section className="card" aria-label={t.views.releases}>
      <header className={`verdict verdict-${verdict}`}>
        <Icon aria-hidden />
        <div>
          <h2>{title[verdict]}</h2>
          <p className="muted">{sentences.filter(Boolean).join(' ')}</p>
        </div>
      </header>
      {!!lines.length && (
        <ul className="flags">
          {lines.slice(0, showsAll ? undefined : FIRST_FLAGS).map(([status, name, detail], index) => (
            <li key={index}>
              <StatusBadge status={status} /> {name} <bdi className="flag-detail clipped">{detail}</bdi>
            </li>
          ))}
        </ul>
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
