// Which builds count. Developers' own visits would otherwise pass for the public's.
import { BUILDS, RELEASED_ENVS } from '../../../src/reports/options'
import { navigate } from '../data/address'
import { useChoices } from '../data/reports'
import { useScope } from '../data/scope'
import { t } from '../i18n/language'
import { Picker } from '../ui/Picker'
import { ViewLink } from '../ui/ViewLink'

const ENV_PREFIX = 'env:'

export function BuildsPicker() {
  const { filters, hasReleased } = useScope()
  const envs = new Set([...(useChoices().data?.envs ?? []), ...(filters.env ? [filters.env] : [])])
  const usual = hasReleased ? 'released' : 'all'
  const value = filters.env ? ENV_PREFIX + filters.env : (filters.builds ?? 'all')

  function choose(chosen: string): void {
    if (chosen.startsWith(ENV_PREFIX)) navigate({ builds: undefined, env: chosen.slice(ENV_PREFIX.length) })
    else navigate({ builds: chosen === usual ? undefined : chosen, env: undefined })
  }

  return (
    <Picker
      label={t.filters.env}
      options={[
        ...BUILDS.map((builds) => ({ value: builds, label: t.builds[builds] })),
        ...[...envs].map((env) => ({ value: ENV_PREFIX + env, label: env })),
      ]}
      value={value}
      isSet={value !== 'all'}
      onChange={choose}
    />
  )
}

/** Says what is left out, where something is. */
export function BuildsNote() {
  const { filters } = useScope()
  const hidden = useChoices().data?.envs.filter((env) => !RELEASED_ENVS.includes(env)) ?? []
  if (filters.builds !== 'released' || !hidden.length) return null
  return (
    <p className="builds-note muted">
      <span className="clipped">{t.releasedOnly(hidden.join(', '))}</span>
      <ViewLink className="link" to={{ builds: 'all' }}>
        {t.showAllBuilds}
      </ViewLink>
    </p>
  )
}
