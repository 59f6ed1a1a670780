import { ArrowDown, ArrowUp } from 'lucide-react'
import { useState } from 'react'
import { Button, Cell, Column, Row, Table, TableBody, TableHeader, type SortDescriptor } from 'react-aria-components'
import type { FilterName, Filters } from '../../../src/reports/options'
import { navigate, openView, type Changes } from '../data/address'
import { useScope } from '../data/scope'
import { formatCount } from '../i18n/format'
import { locale, t } from '../i18n/language'
import { showCell, type Column as ColumnOf } from './columns'

const MORE_ROWS = 100
const collator = new Intl.Collator(locale, { numeric: true })

export interface DataTableProps<Item> {
  title: string
  columns: ColumnOf<NoInfer<Item>>[]
  rows: Item[]
  /** For rows that move as the table is refreshed, so that the focus moves with them. */
  keyOf?(row: Item): string
  /** The filter that choosing the row sets. Choosing it again takes the filter off. */
  filterOf?(row: NoInfer<Item>): Filters | undefined
  /** Instead of a filter, the other view that choosing the row opens, if it has one. */
  linkOf?(row: NoInfer<Item>): Changes | undefined
  /** Instead of either. */
  onChoose?(row: NoInfer<Item>): void
  chosen?: NoInfer<Item>
  /** Drawn as a bar behind the first cell. */
  weightOf?(row: NoInfer<Item>): number
  /** How many are shown until more are asked for. */
  firstRows?: number
}

function sorted<Item>(rows: Item[], column: ColumnOf<Item>, sign: number): Item[] {
  return [...rows].sort((one, other) => {
    const [a, b] = [column.value(one), column.value(other)]
    // A missing figure goes last either way.
    if (a === null || b === null) return Number(a === null) - Number(b === null)
    return sign * (typeof a === 'number' ? a - Number(b) : collator.compare(a, String(b)))
  })
}

export function DataTable<Item>({ title, rows, keyOf, filterOf, onChoose, weightOf, ...props }: DataTableProps<Item>) {
  const { filters, timeZone } = useScope()
  const [sort, setSort] = useState<SortDescriptor>()
  const [limit, setLimit] = useState(props.firstRows ?? 15)
  const columns = props.columns.filter((column) => !column.isCsvOnly)
  const ordered = sort ? sorted(rows, columns[sort.column as number], sort.direction === 'ascending' ? 1 : -1) : rows
  const heaviest = weightOf ? Math.max(...rows.map(weightOf), 1) : 1

  function onSortChange({ column, direction }: SortDescriptor): void {
    // Of figures, people want the highest first.
    const isNewFigure = column !== sort?.column && columns[column as number].unit
    setSort({ column, direction: isNewFigure ? 'descending' : direction })
  }

  function renderRow(row: Item, position: number) {
    const filter = filterOf?.(row)
    const names = Object.keys(filter ?? {}) as FilterName[]
    const isChosen = filter ? names.every((name) => filters[name] === filter[name]) : row === props.chosen
    const toggle = (): void => navigate(isChosen ? Object.fromEntries(names.map((name) => [name, undefined])) : filter!)
    const link = props.linkOf?.(row)
    const onAction = filter ? toggle : link ? () => openView(link) : onChoose && (() => onChoose(row))
    // Rows and columns share one set of ids.
    const id = `row ${keyOf?.(row) ?? position}`
    return (
      <Row
        key={id}
        id={id}
        onAction={onAction}
        className={`${onAction ? 'can-choose' : ''} ${isChosen ? 'is-chosen' : ''}`}
      >
        {columns.map((column, index) => (
          <Cell key={index} className={column.unit ? 'figure' : 'text'} textValue={String(column.value(row) ?? '')}>
            {!index && weightOf && <span className="bar" style={{ width: `${(100 * weightOf(row)) / heaviest}%` }} />}
            {showCell(column, row, timeZone)}
          </Cell>
        ))}
      </Row>
    )
  }

  return (
    <>
      <div className="table-scroll">
        <Table className="table" aria-label={title} sortDescriptor={sort} onSortChange={onSortChange}>
          <TableHeader>
            {columns.map(({ label, unit, isShort }, index) => (
              <Column
                key={index}
                id={index}
                isRowHeader={!index}
                allowsSorting
                textValue={label}
                className={`${unit ? 'figure' : 'text'} ${isShort ? 'is-short' : ''}`}
              >
                {({ sortDirection }) => (
                  <>
                    {sortDirection &&
                      (sortDirection === 'ascending' ? <ArrowUp aria-hidden /> : <ArrowDown aria-hidden />)}
                    {label}
                  </>
                )}
              </Column>
            ))}
          </TableHeader>
          <TableBody>{ordered.slice(0, limit).map(renderRow)}</TableBody>
        </Table>
      </div>
      {rows.length > limit && (
        <footer className="card-foot">
          <Button className="link" onPress={() => setLimit(limit + MORE_ROWS)}>
            {t.showMore(formatCount(rows.length - limit))}
          </Button>
        </footer>
      )}
    </>
  )
}
