import { FlaskConical } from 'lucide-react'
import { useEffect } from 'react'
import { ErrorBoundary } from 'react-error-boundary'
import type { Reports } from '../../../src/reports/contract'
import { navigate, useAddress } from '../data/address'
import { SAMPLE_APP_ID } from '../data/sample'
import { readScope, ScopeContext } from '../data/scope'
import { t } from '../i18n/language'
import { Failure } from '../ui/Await'
import { ActiveFilters } from './ActiveFilters'
import { BuildsNote } from './Builds'
import { FilterBar } from './FilterBar'
import { VIEWS } from './views'
import { ViewTabs } from './ViewTabs'

export function Dashboard({ apps }: { apps: Reports['apps'] }) {
  const address = useAddress()
  const scope = readScope(address, apps)
  const { appId } = scope.filters
  const offered = VIEWS.filter((view) => !scope.isReportsOnly || !view.hasRawEvents)
  const view = offered.find(({ name }) => name === address.get('view')) ?? offered[0]
  const hasSample = appId ? appId === SAMPLE_APP_ID : apps.apps.some((app) => app.appId === SAMPLE_APP_ID)

  // Which app is the busiest can change, and a link must go on showing the same one.
  useEffect(() => void (address.has('appId') || (appId && navigate({ appId }, 'replaceState'))), [address, appId])
  useEffect(() => {
    document.title = [t.views[view.name], appId, 'Tapmark'].filter(Boolean).join(' · ')
    return () => void (document.title = 'Tapmark')
  }, [view, appId])

  return (
    <ScopeContext value={scope}>
      <FilterBar appIds={apps.apps.map((app) => app.appId).filter(Boolean)} view={view} />
      <ViewTabs views={offered} current={view} />
      <div className="scope-bar">
        <ActiveFilters />
        <BuildsNote />
      </div>
      {hasSample && (
        <p className="notice">
          <FlaskConical aria-hidden />
          <span>
            <strong>{t.generated}</strong> {appId ? t.generatedHelp : t.generatedIncluded}
          </span>
        </p>
      )}
      <ErrorBoundary
        resetKeys={[address]}
        fallbackRender={({ error, resetErrorBoundary }) => (
          <Failure message={String(error)} onRetry={resetErrorBoundary} />
        )}
      >
        <view.Content />
      </ErrorBoundary>
      <footer className="colophon muted">
        <span>{t.zoneNote(scope.timeZone)}</span>
        <a href="THIRD-PARTY-NOTICES.txt">{t.licences}</a>
      </footer>
    </ScopeContext>
  )
}
