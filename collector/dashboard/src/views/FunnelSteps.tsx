import { ArrowDown, ArrowUp, ListFilter, X } from 'lucide-react'
import { MAX_CONDITIONS } from '../../../src/reports/limits'
import { useScope } from '../data/scope'
import { formatCount, formatDuration, formatShare, NO_FIGURE } from '../i18n/format'
import { t } from '../i18n/language'
import { ConditionChip } from '../ui/Chip'
import { Name } from '../ui/columns'
import { ConditionDialog } from '../ui/ConditionDialog'
import { IconButton } from '../ui/IconButton'
import { ViewLink } from '../ui/ViewLink'
import { inEventsView, type StepChoice } from './step-choices'

export interface Step {
  step: string
  conditions: string[]
}

/** A figure is null until the report has it. */
export interface StepRow extends Step, StepChoice {
  people: number | null
  medianElapsedMs: number | null
  /** The people at the first step, and at the one before this. */
  started: number | null
  before: number | null
}

export function shareOf(part: number | null, whole: number | null): number | null {
  return part !== null && whole ? part / whole : null
}

function showShare(part: number | null, whole: number | null): string {
  const share = shareOf(part, whole)
  return share === null ? NO_FIGURE : formatShare(share)
}

const showCount = (count: number | null): string => (count === null ? NO_FIGURE : formatCount(count))

export function FunnelSteps({ rows, onChange }: { rows: StepRow[]; onChange(steps: Step[]): void }) {
  const { where } = useScope()
  const steps: Step[] = rows
  const { people: finished, started } = rows.at(-1)!
  const swap = (one: number, other: number): void =>
    onChange(steps.map((step, index) => (index === one ? steps[other] : index === other ? steps[one] : step)))
  const setConditions = (at: number, conditions: string[]): void =>
    onChange(steps.map((step, index) => (index === at ? { ...step, conditions } : step)))
  const width = (people: number | null): string => `${100 * (shareOf(people, started) ?? 0)}%`

  return (
    <>
      <p className="conversion">
        <span className="total-figure">{showShare(finished, started)}</span>{' '}
        {finished !== null && <span className="muted">{t.converted(showCount(finished), showCount(started))}</span>}
      </p>
      <ol className="funnel">
        {rows.map(({ step, conditions, kind, text, sn, note, people, before, medianElapsedMs }, index) => (
          <li key={index}>
            <div className="step-head">
              <span className="muted">{t.stepKinds[kind]}</span>
              <ViewLink
                className="step-name"
                to={{ ...inEventsView(step), where: [...new Set([...where, ...conditions])] }}
              >
                <Name text={text} sn={sn} note={note} />
              </ViewLink>
              <span className="step-figures">
                <strong>{showCount(people)}</strong> <span className="muted">{showShare(people, started)}</span>
              </span>
            </div>
            {conditions.length > 0 && (
              <div className="chips">
                {conditions.map((condition) => (
                  <ConditionChip
                    key={condition}
                    condition={condition}
                    onRemove={() =>
                      setConditions(
                        index,
                        conditions.filter((each) => each !== condition),
                      )
                    }
                  />
                ))}
              </div>
            )}
            <div className="step-track">
              <span className="step-lost" style={{ width: width(people === null ? null : before) }} />
              <span className="step-kept" style={{ width: width(people) }} />
            </div>
            <div className="step-foot muted">
              <p>
                {!!before && people !== null && (
                  <span>{t.lost(formatCount(before - people), showShare(before - people, before))}</span>
                )}
                {medianElapsedMs !== null && <span>{t.elapsed(formatDuration(medianElapsedMs))}</span>}
              </p>
              <ConditionDialog
                of={step}
                onAdd={(condition) => setConditions(index, [...new Set([...conditions, condition])])}
              >
                <IconButton
                  icon={ListFilter}
                  label={t.filterStep(text)}
                  isDisabled={conditions.length >= MAX_CONDITIONS}
                />
              </ConditionDialog>
              <IconButton
                icon={ArrowUp}
                label={t.moveUp(text)}
                isDisabled={!index}
                onPress={() => swap(index, index - 1)}
              />
              <IconButton
                icon={ArrowDown}
                label={t.moveDown(text)}
                isDisabled={index === rows.length - 1}
                onPress={() => swap(index, index + 1)}
              />
              <IconButton
                icon={X}
                label={t.removeStep(text)}
                onPress={() => onChange(steps.filter((_, each) => each !== index))}
              />
            </div>
          </li>
        ))}
      </ol>
    </>
  )
}
