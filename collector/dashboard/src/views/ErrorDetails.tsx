import { ArrowRight } from 'lucide-react'
import { useEffect, useRef } from 'react'
import { isRecord, isTime } from '../../../../src/protocol/validate'
import type { ErrorGroup } from '../../../src/reports/contract'
import { useScope } from '../data/scope'
import { formatCount, formatTime, platformLabel } from '../i18n/format'
import { lookUp, t } from '../i18n/language'
import { Card } from '../ui/Card'
import { Name } from '../ui/columns'
import { ViewLink } from '../ui/ViewLink'
import { EventBadge } from './EventBadge'
import { asText, deviceOf, pageOf } from './event-text'
import { Stack } from './Stack'

export function ErrorDetails({ group }: { group: ErrorGroup }) {
  const { latest, versions, firstSeen, lastSeen, frames = [], wordings = [] } = group
  const { timeZone, isReportsOnly } = useScope()
  const { kind, name, message, stack, breadcrumbs } = latest.props
  const crumbs = Array.isArray(breadcrumbs) ? breadcrumbs.filter(isRecord) : []
  const facts = [
    [t.kind, lookUp(t.errorKinds, asText(kind)) ?? asText(kind)],
    [t.page, pageOf(latest)],
    [t.filters.deviceId, [platformLabel(latest.platform), deviceOf(latest)].filter(Boolean).join(' · ')],
    [
      t.versions,
      versions.map(({ appVersion, count }) => `${appVersion || t.unnamed} × ${formatCount(count)}`).join(', '),
    ],
    [t.firstSeen, formatTime(firstSeen, timeZone, 'moment')],
    [t.lastSeen, formatTime(lastSeen, timeZone, 'moment')],
  ].filter(([, text]) => text)
  const top = useRef<HTMLDListElement>(null)
  // The row that was chosen may be far up a long table.
  useEffect(() => void top.current?.scrollIntoView({ block: 'nearest' }), [])

  const journey = !isReportsOnly && (
    <ViewLink
      className="link"
      to={{
        view: 'live',
        deviceId: latest.deviceId,
        userId: undefined,
        pageSn: undefined,
        path: undefined,
        type: undefined,
      }}
    >
      {t.seeJourney} <ArrowRight aria-hidden />
    </ViewLink>
  )
  return (
    <Card title={t.latestCase} help={`${asText(name)}: ${asText(message)}`} actions={journey}>
      <dl className="facts" ref={top}>
        {facts.map(([label, text]) => (
          <div key={label}>
            <dt>{label}</dt>
            <dd>{text}</dd>
          </div>
        ))}
        {wordings.length > 1 && (
          <div className="wordings">
            <dt>{t.releases.wordings}</dt>
            {wordings.map(({ error, count }) => (
              <dd key={error}>
                <ViewLink className="link" to={{ error, group: undefined, bug: undefined }}>
                  {error}
                </ViewLink>{' '}
                × {formatCount(count)}
              </dd>
            ))}
          </div>
        )}
      </dl>
      <div className="pair evidence">
        <div>
          <h3>{t.stack}</h3>
          <Stack frames={frames} raw={asText(stack)} />
        </div>
        <div hidden={isReportsOnly}>
          <h3>{t.breadcrumbs}</h3>
          {!crumbs.length && <p className="muted">{t.noBreadcrumbs}</p>}
          <ol className="trail" aria-label={t.breadcrumbs}>
            {crumbs.map(({ type, time, path, element, name }, index) => (
              <li key={index} className="moment">
                <time>{isTime(time) && formatTime(time, timeZone, 'clock')}</time>
                <EventBadge type={type} />
                <Name text={asText(element ?? name)} note={asText(path)} />
              </li>
            ))}
          </ol>
        </div>
      </div>
    </Card>
  )
}
