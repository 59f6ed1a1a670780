import { Fragment, type CSSProperties } from 'react'
import { formatFigure, type Unit } from '../i18n/format'

/** The figure of a tile, in full. A long one is set smaller, and then breaks between its groups of digits. */
export function TotalFigure({ unit, value }: { unit: Unit; value: number | null }) {
  const text = formatFigure(unit, value)
  return (
    <span className="total-figure" style={{ '--chars': text.length } as CSSProperties}>
      {text.split(',').map((group, index) => (
        <Fragment key={index}>
          {index > 0 && (
            <>
              ,<wbr />
            </>
          )}
          {group}
        </Fragment>
      ))}
    </span>
  )
}
