import { Search } from 'lucide-react'
import { useState, type ReactNode } from 'react'
import { Input, SearchField } from 'react-aria-components'
import { MAX_ROWS } from '../../../src/reports/limits'
import { useScope } from '../data/scope'
import { formatCount } from '../i18n/format'
import { t } from '../i18n/language'
import { Card, Empty } from './Card'
import { toCsvRows } from './columns'
import { CsvButton } from './CsvButton'
import { DataTable, type DataTableProps } from './DataTable'

const ROWS_WORTH_A_SEARCH = 12

interface Props<Row> extends DataTableProps<Row> {
  file: string
  help?: ReactNode
  emptyTitle?: string
  emptyHelp?: ReactNode
  actions?: ReactNode
  /** The most rows that the report gives. */
  cap?: number
  /** For a report that says whether it left rows out. */
  isCut?: boolean
}

/** A table that can be sorted, searched and exported. */
export function TableCard<Row>({
  file,
  help,
  emptyTitle,
  emptyHelp,
  actions,
  cap = MAX_ROWS,
  isCut,
  ...table
}: Props<Row>) {
  const { title, columns, rows } = table
  const { timeZone } = useScope()
  const [search, setSearch] = useState('')
  const wanted = search.trim().toLowerCase()
  const matches = (row: Row): boolean =>
    columns.some(({ unit, value }) => !unit && String(value(row)).toLowerCase().includes(wanted))
  const found = wanted ? rows.filter(matches) : rows

  return (
    <Card
      title={title}
      help={rows.length ? help : undefined}
      actions={
        <>
          {(rows.length > ROWS_WORTH_A_SEARCH || search) && (
            <SearchField className="search" aria-label={t.searchIn(title)} value={search} onChange={setSearch}>
              <Search aria-hidden />
              <Input placeholder={t.search} />
            </SearchField>
          )}
          {actions}
          {!!found.length && <CsvButton title={title} file={file} rows={() => toCsvRows(columns, found, timeZone)} />}
        </>
      }
    >
      {found.length ? (
        <DataTable {...table} rows={found} />
      ) : rows.length ? (
        <Empty title={t.noMatch} />
      ) : (
        <Empty title={emptyTitle ?? t.noRows}>{emptyHelp}</Empty>
      )}
      {(isCut ?? rows.length >= cap) && <footer className="card-foot muted">{t.capped(formatCount(cap))}</footer>}
    </Card>
  )
}
