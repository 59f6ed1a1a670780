import { useLayoutEffect, useRef, useState, type CSSProperties } from 'react'
import type { PathLink, PathStep, Reports } from '../../../src/reports/contract'
import { formatCount, formatShare, pageLabel } from '../i18n/format'
import { t } from '../i18n/language'
import { ViewLink } from '../ui/ViewLink'
import { layOut } from './path-layout'
import { pageSubject } from './step-choices'

export function nodeLabel({ page }: PathStep[number]): string {
  return page ? [pageLabel(page), page.appId].filter(Boolean).join(' · ') : t.otherPages
}

/** Time runs from left to right, so a path to a page is drawn from the right. */
export function PathFlow(report: Reports['paths']) {
  const { direction, steps } = report
  const { nodes, ribbons, height } = layOut(report)
  const [pointed, setPointed] = useState<{ step: number; index: number }>()
  const isLit = ({ step, from, to }: PathLink): boolean =>
    (pointed?.step === step && pointed.index === from) || (pointed?.step === step + 1 && pointed.index === to)
  const scroller = useRef<HTMLDivElement>(null)
  const firstPages = steps[0].map(nodeLabel).sort().join()

  useLayoutEffect(() => void (scroller.current!.scrollLeft = 0), [direction, firstPages])

  function renderNode(node: PathStep[number], step: number, index: number) {
    const { page, sessions, ended } = node
    const band = nodes[step][index]
    const subject = page && pageSubject(page)
    const point = (): void => setPointed({ step, index })
    const unpoint = (): void => setPointed(undefined)
    const text = (
      <>
        <bdi className="clipped">{nodeLabel(node)}</bdi>{' '}
        <span className="flow-figures">
          {formatCount(sessions)}{' '}
          {ended > 0 && <span className="flow-ended">{t.endedShare[direction](formatShare(ended / sessions))}</span>}
        </span>
      </>
    )
    return (
      <li
        key={index}
        style={{ top: band.top }}
        onPointerEnter={point}
        onPointerLeave={unpoint}
        onFocus={point}
        onBlur={unpoint}
      >
        <span
          className="flow-bar"
          style={{ height: band.height, '--ended': `${(100 * ended) / sessions}%` } as CSSProperties}
        />
        {subject ? (
          <ViewLink className="flow-label" to={{ page: subject }} title={page.path}>
            {text}
          </ViewLink>
        ) : (
          <span className="flow-label">{text}</span>
        )}
      </li>
    )
  }

  return (
    <div ref={scroller} className={`flow-scroll flow-scroll-${direction}`}>
      <div
        className={`flow flow-${direction}`}
        style={{ '--steps': steps.length, '--height': `${height}px` } as CSSProperties}
      >
        <svg viewBox={`0 0 ${steps.length} ${height}`} preserveAspectRatio="none" aria-hidden>
          {ribbons.map(({ link, startTop: from, endTop: to, height: thickness }, index) => {
            const [left, middle, right] = [link.step, link.step + 0.5, link.step + 1]
            const edge = Math.max(thickness, 1)
            const outline = `M${left} ${from}C${middle} ${from} ${middle} ${to} ${right} ${to}v${edge}C${middle} ${to + edge} ${middle} ${from + edge} ${left} ${from + edge}z`
            return (
              <path key={index} d={outline} className={isLit(link) ? 'is-lit' : undefined}>
                <title>{`${nodeLabel(steps[link.step][link.from])} ${direction === 'from' ? '→' : '←'} ${nodeLabel(steps[right][link.to])}: ${formatCount(link.sessions)}`}</title>
              </path>
            )
          })}
        </svg>
        {steps.map((column, step) => (
          <section key={step} className="flow-step">
            <h3 className="muted">{t.pathStep[direction](step)}</h3>
            <ol>{column.map((node, index) => renderNode(node, step, index))}</ol>
          </section>
        ))}
      </div>
    </div>
  )
}
