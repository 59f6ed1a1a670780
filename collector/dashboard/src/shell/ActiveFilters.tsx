import { ListFilter } from 'lucide-react'
import { Button } from 'react-aria-components'
import { MAX_CONDITIONS } from '../../../src/reports/limits'
import { ROW_FILTERS, type FilterName } from '../../../src/reports/options'
import { navigate } from '../data/address'
import { useChoices } from '../data/reports'
import { clearFilters, toggleCondition, useScope } from '../data/scope'
import { t } from '../i18n/language'
import { sceneName } from '../i18n/scenes'
import { Chip, ConditionChip } from '../ui/Chip'
import { ConditionDialog } from '../ui/ConditionDialog'

/** The filters that came from choosing a row, and the conditions on fields. */
export function ActiveFilters() {
  const { filters, where } = useScope()
  const choices = useChoices().data
  const active = ROW_FILTERS.filter((name) => filters[name])

  function nameOfNumber(name: FilterName, value: string): string | undefined {
    if (name === 'pageSn') return choices?.pages.find((page) => page.pageSn === value)?.title
    if (name === 'eleSn') return choices?.elements.find((element) => element.eleSn === value)?.element
    return name === 'scene' ? sceneName(filters.platform, value) : undefined
  }

  return (
    <div className="chips" role="group" aria-label={t.activeFilters}>
      <ConditionDialog onAdd={(condition) => where.includes(condition) || toggleCondition(where, condition)}>
        <Button className="add-filter" isDisabled={where.length >= MAX_CONDITIONS}>
          <ListFilter aria-hidden />
          {t.addFilter}
        </Button>
      </ConditionDialog>
      {active.map((name) => (
        <Chip
          key={name}
          kind={t.filters[name]}
          text={[nameOfNumber(name, filters[name]!), filters[name]].filter(Boolean).join(' · ')}
          onRemove={() => navigate({ [name]: undefined })}
        />
      ))}
      {where.map((condition) => (
        <ConditionChip key={condition} condition={condition} onRemove={() => toggleCondition(where, condition)} />
      ))}
      {active.length + where.length > 1 && (
        <Button className="link" onPress={clearFilters}>
          {t.clearFilters}
        </Button>
      )}
    </div>
  )
}
