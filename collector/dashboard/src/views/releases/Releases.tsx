import type { ReleaseReport } from '../../../../src/reports/releases/contract'
import { navigate, useAddress } from '../../data/address'
import { useReport } from '../../data/reports'
import { useScope } from '../../data/scope'
import { t } from '../../i18n/language'
import { Await } from '../../ui/Await'
import { Card, Empty } from '../../ui/Card'
import { Picker } from '../../ui/Picker'
import { PropChanges, Rates, TimingChanges } from './Changes'
import { NewErrors } from './NewErrors'
import { PlanTables } from './PlanTables'
import { VerdictCard } from './VerdictCard'

function VersionMenus({ report: { versions, appVersion, against } }: { report: ReleaseReport }) {
  const options = versions.map(({ appVersion: value, events }) => ({
    value,
    label: events ? value : `${value} (${t.releases.noEventsYet})`,
  }))
  const others = options.filter(({ value }) => value !== appVersion)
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
        <>
          <span className="muted" aria-hidden>
            {t.releases.against}
          </span>
          <Picker
            label={t.releases.against}
            options={against ? others : [{ value: '', label: t.nothing }, ...others]}
            value={against}
            onChange={(other) => navigate({ release: appVersion, against: other || undefined, bug: undefined })}
          />
        </>
      )}
    </div>
  )
}

function Comparison({ report }: { report: ReleaseReport }) {
  const { against, props, timings, errors, plan } = report
  if (!report.appVersion) {
    return (
      <Card title={t.views.releases}>
        <Empty title={t.releases.noVersions}>{t.releases.noVersionsHelp}</Empty>
      </Card>
    )
  }
  return (
    <>
      <VersionMenus report={report} />
      <VerdictCard report={report} />
      {against && <NewErrors errors={errors} />}
      {against && <Rates report={report} />}
      {!!props.length && <PropChanges report={report} />}
      {!!timings.length && <TimingChanges report={report} />}
      {plan ? <PlanTables gaps={plan} against={against} /> : <p className="notice">{t.releases.noPlan}</p>}
    </>
  )
}

export function Releases() {
  const address = useAddress()
  const { appId, appVersion } = useScope().filters
  const versions = { appVersion: address.get('release') ?? appVersion, against: address.get('against') ?? undefined }
  const query = useReport('releases', { from: undefined, to: undefined, ...versions }, { enabled: !!appId })
  if (appId) return <Await query={query}>{(report) => <Comparison report={report} />}</Await>
  return (
    <Card title={t.views.releases}>
      <Empty title={t.releases.chooseApp} />
    </Card>
  )
}
