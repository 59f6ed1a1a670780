// How a table's values are shown, and how they are written to CSV.
import type { ReactNode } from 'react'
import type { PageName } from '../../../src/reports/contract'
import type { Cell } from '../data/csv'
import { formatFigure, formatTime, markSpaces, NO_FIGURE, pageLabel, type Unit } from '../i18n/format'
import { t } from '../i18n/language'

export interface Column<Row> {
  label: string
  /** What is sorted, searched and exported. */
  value(row: Row): Cell
  /** Unset for text. */
  unit?: Unit | 'time'
  render?(row: Row): ReactNode
  /** On screen it is part of another cell. */
  isCsvOnly?: boolean
  /** As the first column on a phone, it leaves more room to the figures. */
  isShort?: boolean
}

const RATIO_DIGITS = 4
const LONG_NAME_CHARS = 32

export function showCell<Row>({ value, unit, render }: Column<Row>, row: Row, timeZone: string): ReactNode {
  if (render) return render(row)
  const cell = value(row)
  if (typeof cell === 'string') return <Name text={markSpaces(cell)} />
  if (cell === null || (cell === 0 && unit === 'count')) return <span className="faint">{cell ?? NO_FIGURE}</span>
  if (unit === 'time') return formatTime(cell, timeZone, 'moment')
  return formatFigure(unit ?? 'count', cell)
}

/** Figures go out as plain numbers, for a spreadsheet to work with. */
export function toCsvRows<Row>(columns: Column<Row>[], rows: Row[], timeZone: string): Cell[][] {
  function write({ value, unit }: Column<Row>, row: Row): Cell {
    const cell = value(row)
    if (typeof cell !== 'number') return cell
    if (unit === 'time') return formatTime(cell, timeZone, 'sortable')
    return unit === 'amount' ? cell : Number(cell.toFixed(unit === 'share' ? RATIO_DIGITS : 0))
  }
  return [
    columns.map(({ label, unit }) => (unit === 'duration' ? `${label} (ms)` : label)),
    ...rows.map((row) => columns.map((column) => write(column, row))),
  ]
}

/** A name, its number in the plan and a quieter note. */
export function Name({ text, sn, note }: { text: string; sn?: string; note?: string }) {
  return (
    <span
      className={`name ${text.length > LONG_NAME_CHARS ? 'is-long' : ''}`}
      title={[text, sn, note].filter(Boolean).join(' · ')}
    >
      <bdi className="clipped">{text}</bdi>
      {sn && (
        <>
          {' '}
          <bdi className="sn clipped">{sn}</bdi>
        </>
      )}
      {note && (
        <>
          {' '}
          <bdi className="note clipped">{note}</bdi>
        </>
      )}
    </span>
  )
}

/** Among all apps, a row says which is its own. */
export function withApp({ appId }: PageName, note: string): string {
  return [appId, note].filter(Boolean).join(' · ')
}

export function pageColumns({ showsPath = true } = {}): Column<PageName>[] {
  return [
    {
      label: t.page,
      value: (row) => withApp(row, pageLabel(row)),
      render: (row) => (
        <Name text={pageLabel(row)} sn={row.pageSn} note={withApp(row, showsPath && row.title ? row.path : '')} />
      ),
    },
    { label: 'pageSn', value: (row) => row.pageSn, isCsvOnly: true },
    { label: 'path', value: (row) => row.path, isCsvOnly: true },
  ]
}
