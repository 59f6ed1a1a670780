import { FILTERS } from '../../../src/reports/options'
import { navigate } from '../data/address'
import { useChoices } from '../data/reports'
import { useScope } from '../data/scope'
import { platformLabel } from '../i18n/format'
import { t } from '../i18n/language'
import { Picker } from '../ui/Picker'
import { BuildsPicker } from './Builds'
import { RangePicker } from './RangePicker'
import type { View } from './views'

/** One app's pages, versions, props and funnel mean nothing in another. */
const OF_ONE_APP = [
  ...FILTERS.filter((name) => name !== 'builds'),
  'where',
  'step',
  'stepWhere',
  'split',
  'of',
  'by',
  'value',
  'returning',
  'page',
  'release',
  'against',
  'bug',
]

function changeApp(appId: string): void {
  navigate({ ...Object.fromEntries(OF_ONE_APP.map((name) => [name, undefined])), appId })
}

export function FilterBar({ appIds, view }: { appIds: string[]; view: View }) {
  const { filters } = useScope()
  const choices = useChoices().data

  function picker(name: keyof typeof t.any, values: string[] = [], labelOf = (value: string) => value) {
    return (
      <Picker
        label={t.filters[name]}
        options={[{ value: '', label: t.any[name] }, ...values.map((value) => ({ value, label: labelOf(value) }))]}
        value={filters[name] ?? ''}
        isSet={name !== 'appId' && !!filters[name]}
        onChange={name === 'appId' ? changeApp : (value) => navigate({ [name]: value || undefined })}
      />
    )
  }

  return (
    <div className="filter-bar">
      {picker('appId', appIds)}
      <BuildsPicker />
      {picker('platform', choices?.platforms, platformLabel)}
      {!view.choosesVersions && picker('appVersion', choices?.appVersions)}
      {!view.choosesVersions && <RangePicker />}
    </div>
  )
}
