import { Search } from 'lucide-react'
import { useState } from 'react'
import { Input, SearchField } from 'react-aria-components'
import { VISITOR_FILTERS } from '../../../src/reports/options'
import { navigate } from '../data/address'
import { t } from '../i18n/language'
import { Picker } from '../ui/Picker'

const KINDS = VISITOR_FILTERS.map((value) => ({ value, label: t.filters[value] }))

/** `kind` is the name of a visitor filter. A journey goes across pages, so it ends any filter by page. */
export function followVisitor(kind: string, id: string): void {
  navigate({ userId: undefined, deviceId: undefined, pageSn: undefined, path: undefined, [kind]: id || undefined })
}

export function VisitorSearch() {
  const [kind, setKind] = useState('userId')
  return (
    <div className="visitor-search">
      <Picker label={t.idKind} options={KINDS} value={kind} onChange={setKind} />
      <SearchField className="search" aria-label={t.findVisitor} onSubmit={(id) => followVisitor(kind, id.trim())}>
        <Search aria-hidden />
        <Input placeholder={t.findVisitor} />
      </SearchField>
    </div>
  )
}
