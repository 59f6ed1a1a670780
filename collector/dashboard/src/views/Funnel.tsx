import type { FunnelStep } from '../../../src/reports/contract'
import { MAX_FUNNEL_STEPS } from '../../../src/reports/limits'
import { navigate, useAddress } from '../data/address'
import { useChoices, useReport } from '../data/reports'
import { SAMPLE_APP_ID, SAMPLE_STEPS } from '../data/sample'
import { useScope } from '../data/scope'
import { t } from '../i18n/language'
import { Failure, IsOutdated } from '../ui/Await'
import { Card, Empty } from '../ui/Card'
import { toCsvRows, type Column } from '../ui/columns'
import { CsvButton } from '../ui/CsvButton'
import { FieldMenu } from '../ui/FieldMenu'
import { ConditionsHint } from '../ui/NoRows'
import { Picker } from '../ui/Picker'
import { FunnelGroups } from './FunnelGroups'
import { FunnelSteps, shareOf, type Step, type StepRow } from './FunnelSteps'
import { describeStep, stepChoices, type StepChoice } from './step-choices'
import { StepMenu } from './StepMenu'

const DAY_MINUTES = 1_440
const WINDOWS = [
  ...[5, 30].map((count) => ({ value: `${count}`, label: t.withinMinutes(count) })),
  ...[1, 6].map((count) => ({ value: `${count * 60}`, label: t.withinHours(count) })),
  ...[1, 7, 30].map((count) => ({ value: `${count * DAY_MINUTES}`, label: t.withinDays(count) })),
]

const CSV_COLUMNS: Column<StepRow>[] = [
  { label: t.step, value: (row) => [row.step, ...row.conditions].join(' & ') },
  { label: t.name, value: (row) => row.text },
  { label: t.people, unit: 'count', value: (row) => row.people },
  { label: t.conversion, unit: 'share', value: (row) => shareOf(row.people, row.started) },
  { label: t.fromStepBefore, unit: 'share', value: (row) => shareOf(row.people, row.before) },
  { label: t.medianElapsed, unit: 'duration', value: (row) => row.medianElapsedMs },
]

/** A step's conditions are written with its number, so they are numbered afresh whenever the steps change. */
function writeSteps(steps: Step[]): { step: string[]; stepWhere: string[] } {
  return {
    step: steps.map(({ step }) => step),
    stepWhere: steps.flatMap(({ conditions }, index) => conditions.map((condition) => `${index + 1}:${condition}`)),
  }
}

function readSteps(subjects: string[], stepWhere: string[]): Step[] {
  return subjects.map((step, index) => {
    const prefix = `${index + 1}:`
    return {
      step,
      conditions: stepWhere.filter((each) => each.startsWith(prefix)).map((each) => each.slice(prefix.length)),
    }
  })
}

/** With no steps, an empty one is kept, or the sample's own would come back. */
function setSteps(steps: Step[]): void {
  navigate({ ...writeSteps(steps), ...(!steps.length && { step: '' }) })
}

/**
 * The steps are the address's, so that they can be changed while the report is slow or has failed. An earlier answer
 * lends its figures as far as it has the same steps.
 */
function toRows(steps: Step[], answer: FunnelStep[], choices: StepChoice[]): StepRow[] {
  const known = answer.filter((_, last) =>
    answer.slice(0, last + 1).every(({ step }, index) => step === steps[index]?.step),
  )
  const peopleAt = (index: number): number | null => known[index]?.people ?? null
  return steps.map(({ step, conditions }, index) => ({
    ...describeStep(step, choices),
    conditions,
    people: peopleAt(index),
    medianElapsedMs: known[index]?.medianPersonElapsedMs ?? null,
    started: peopleAt(0),
    before: peopleAt(index - 1),
  }))
}

export function Funnel() {
  const address = useAddress()
  const { filters, where, timeZone } = useScope()
  const isSample = filters.appId === SAMPLE_APP_ID && !address.has('step')
  const steps = readSteps(isSample ? SAMPLE_STEPS : address.getAll('step').filter(Boolean), address.getAll('stepWhere'))
  const windowMinutes = address.get('windowMinutes') || `${DAY_MINUTES}`
  const by = address.get('split') ?? ''
  const query = useReport('funnel', { ...writeSteps(steps), windowMinutes, by }, { enabled: steps.length > 0 })
  const known = useChoices().data
  const choices = known ? stepChoices(known) : []
  const rows = toRows(steps, query.data?.steps ?? [], choices)
  const isLoading = query.isPending || query.isPlaceholderData

  const actions = (
    <>
      <Picker
        label={t.within}
        options={WINDOWS}
        value={windowMinutes}
        onChange={(value) => navigate({ windowMinutes: value })}
      />
      {steps.length > 0 && (
        <FieldMenu
          label={t.splitBy}
          of={steps[0].step}
          field={by}
          none={t.nothing}
          onChange={(field) => navigate({ split: field || undefined })}
        />
      )}
      <StepMenu
        choices={choices}
        isDisabled={!known || steps.length >= MAX_FUNNEL_STEPS}
        onChoose={(step) => setSteps([...steps, { step, conditions: [] }])}
      />
      {steps.length > 0 && (
        <CsvButton title={t.views.funnel} file="funnel" rows={() => toCsvRows(CSV_COLUMNS, rows, timeZone)} />
      )}
    </>
  )
  return (
    <IsOutdated value={isLoading || !query.data}>
      <Card title={t.views.funnel} help={t.funnelHelp} actions={actions}>
        {steps.length ? (
          <div className="stack" aria-busy={isLoading}>
            {query.error && <Failure message={query.error.message} onRetry={() => query.refetch()} />}
            {where.length > 0 && rows.at(-1)!.people === 0 && (
              <p className="funnel-hint muted">
                <ConditionsHint />
              </p>
            )}
            <FunnelSteps rows={rows} onChange={setSteps} />
          </div>
        ) : (
          <Empty title={t.noSteps}>{t.noStepsHelp}</Empty>
        )}
      </Card>
      {by && steps.length > 0 && query.data?.groups && (
        <div className="stack" aria-busy={isLoading}>
          <FunnelGroups field={by} names={rows.map((row) => row.text)} report={query.data} />
        </div>
      )}
    </IsOutdated>
  )
}
