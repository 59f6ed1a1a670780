import { nameEarlier } from '../../../../../src/plan/release'
import type { ReleaseReport } from '../../../../src/reports/releases/contract'
import { navigate, useAddress } from '../../data/address'
import { useReport, type Query } from '../../data/reports'
import { useScope } from '../../data/scope'
import { t } from '../../i18n/language'
import { Await } from '../../ui/Await'
import { Card, Empty } from '../../ui/Card'
import { CsvSpan } from '../../ui/CsvButton'
import { Picker } from '../../ui/Picker'
import { PropChanges, Rates, TimingChanges } from './Changes'
import { NewErrors } from './NewErrors'
import { PlanTables } from './PlanTables'
import { VerdictCard } from './VerdictCard'

function VersionMenus({ report }: { report: ReleaseReport }) {
  const { versions, appVersion, against } = report
  const options = versions.map(({ appVersion: value, events }) => ({
    value,
    label: events ? value : `${value} (${t.releases.noEventsYet})`,
  }))
  const others = options.filter(({ value }) => value !== appVersion)
  const earlier = nameEarlier(report)
  const isOneVersion = !!against && earlier === against
  return (
    <div className="toolbar">
      <span className="muted" aria-hidden>
        {t.releases.version}
      </span>
      <Picker
        label={t.releases.version}
        options={options}
        value={appVersion}
        onChange={(release) => navigate({ release, against: undefined, bug: undefined })}
      />
      {!!others.length && (
        <div className="earlier-version">
          <span className="muted" aria-hidden>
            {t.releases.against}
          </span>
          <Picker
            label={t.releases.against}
            options={isOneVersion ? others : [{ value: '', label: earlier || t.nothing }, ...others]}
            value={isOneVersion ? against : ''}
            onChange={(other) => navigate({ release: appVersion, against: other || undefined, bug: undefined })}
          />
        </div>
      )}
    </div>
  )
}

function Comparison({ report }: { report: ReleaseReport }) {
  const { appVersion, against, props, timings, plan } = report
  if (!appVersion) {
    return (
      <Card title={t.views.releases}>
        <Empty title={t.releases.noVersions}>{t.releases.noVersionsHelp}</Empty>
      </Card>
    )
  }
  return (
    <CsvSpan value={against ? `${against}-${appVersion}` : appVersion}>
      <VersionMenus report={report} />
      <VerdictCard report={report} />
      {against && <NewErrors report={report} />}
      {against && <Rates report={report} />}
      {!!props.length && <PropChanges report={report} />}
      {!!timings.length && <TimingChanges report={report} />}
      {plan ? <PlanTables gaps={plan} report={report} /> : <p className="notice">{t.releases.noPlan}</p>}
    </CsvSpan>
  )
}

/** A version cannot be compared with itself, so an `against` that names the release counts as none. */
function useComparison(): Query<'releases'> {
  const address = useAddress()
  const { appId, appVersion } = useScope().filters
  const [release, against] = [address.get('release') || appVersion, address.get('against') || undefined]
  const asked = { from: undefined, to: undefined, appVersion: release }
  // Only the report knows which version is shown where the address names none.
  const needsNewest = !!appId && !!against && !release
  const newest = useReport('releases', asked, { enabled: needsNewest })
  const isOwnVersion = against === (release ?? newest.data?.appVersion)
  return useReport(
    'releases',
    { ...asked, against: isOwnVersion ? undefined : against },
    { enabled: !!appId && !(needsNewest && newest.isPending) },
  )
}

export function Releases() {
  const { appId } = useScope().filters
  const query = useComparison()
  if (appId) return <Await query={query}>{(report) => <Comparison report={report} />}</Await>
  return (
    <Card title={t.views.releases}>
      <Empty title={t.releases.chooseApp} />
    </Card>
  )
}
