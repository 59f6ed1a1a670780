import { Button } from 'react-aria-components'
import { parseCondition, splitField } from '../../../src/reports/conditions'
import type { Reports } from '../../../src/reports/contract'
import { navigate, useAddress } from '../data/address'
import { useChoices, useFieldMenu, useReport } from '../data/reports'
import { SAMPLE_APP_ID, SAMPLE_BREAKDOWN } from '../data/sample'
import { useScope } from '../data/scope'
import { fieldLabel } from '../i18n/format'
import { t } from '../i18n/language'
import { Await } from '../ui/Await'
import { Card, Empty } from '../ui/Card'
import { FieldMenu } from '../ui/FieldMenu'
import { keyColumn, useKeyFilter } from '../ui/key-rows'
import { TableCard } from '../ui/TableCard'
import { ViewLink } from '../ui/ViewLink'
import { EventTrend, measuresOf } from './EventTrend'
import { describeStep, stepChoices, type StepChoice } from './step-choices'
import { SubjectMenu } from './StepMenu'

const MAX_SUGGESTED_FIELDS = 8

interface Asked {
  of: string
  by: string
  value: string
}

/** A condition tests each event by itself, and a session's page views lack the props of its other events. */
function withoutProps(where: string[]): string[] {
  return where.filter((condition) => splitField(parseCondition(condition)?.field ?? '')?.source !== 'props')
}

/** Until a field is chosen, the likeliest are one click away. */
function SuggestedFields({ of, onChoose }: { of: string; onChoose(field: string): void }) {
  const fields = useFieldMenu('fields', { of }, { isSecondary: true }).data?.fields.map(({ field }) => field) ?? []
  const isDevices = (field: string): number => Number(splitField(field)?.source === 'device')
  return (
    <Card title={t.splitBy} help={t.splitHelp}>
      <div className="chips suggestions">
        {fields
          .sort((one, other) => isDevices(one) - isDevices(other))
          .slice(0, MAX_SUGGESTED_FIELDS)
          .map((field) => (
            <Button key={field} className="button" onPress={() => onChoose(field)}>
              <bdi className="clipped">{fieldLabel(field)}</bdi>
            </Button>
          ))}
      </div>
    </Card>
  )
}

function Breakdown({ asked, subject, report }: { asked: Asked; subject: StepChoice; report: Reports['breakdown'] }) {
  const { by, value } = asked
  const measures = measuresOf(subject, value, report.totals)
  const keyFilter = useKeyFilter(by, report.rows)
  return (
    <>
      <EventTrend report={report} measures={measures} />
      {by ? (
        <TableCard
          title={t.splitOf(subject.text, fieldLabel(by))}
          help={t.breakdownHelp}
          file="breakdown"
          columns={[
            keyColumn(by),
            ...measures.map(({ name, label, unit }) => ({
              label,
              unit,
              value: (row: (typeof report.rows)[number]) => row[name] ?? null,
            })),
          ]}
          rows={report.rows}
          isCut={report.isCut}
          weightOf={(row) => row.count}
          {...keyFilter}
        />
      ) : (
        <SuggestedFields of={asked.of} onChoose={(field) => navigate({ ...asked, by: field })} />
      )}
    </>
  )
}

export function Events() {
  const address = useAddress()
  const { filters, where } = useScope()
  const known = useChoices()
  const choices = known.data ? stepChoices(known.data) : []
  const busiest = ['event', 'element', 'page'].flatMap(
    (kind) => choices.find((choice) => choice.kind === kind) ?? [],
  )[0]
  const asked: Asked =
    filters.appId === SAMPLE_APP_ID && !address.has('of')
      ? SAMPLE_BREAKDOWN
      : {
          of: address.get('of') || (busiest?.step ?? ''),
          by: address.get('by') ?? '',
          value: address.get('value') ?? '',
        }
  const query = useReport('breakdown', { ...asked }, { enabled: !!asked.of })
  const subject = describeStep(asked.of, choices)
  const change = (changes: Partial<Asked>): void => navigate({ ...asked, ...changes })

  if (!asked.of) {
    return (
      <Await query={known}>
        {() => (
          <Card title={t.views.events}>
            <Empty title={t.noRows}>{t.noCustomEvents}</Empty>
          </Card>
        )}
      </Await>
    )
  }
  const [, filterName, filterValue] = /^(\w+):(.*)$/s.exec(asked.of) ?? []
  const itsSessions = { ...asked, view: 'overview', [filterName]: filterValue, where: withoutProps(where) }
  return (
    <>
      <div className="toolbar">
        <SubjectMenu
          label={t.subjectKinds[subject.kind]}
          subject={asked.of}
          choices={choices}
          onChoose={(of) => change({ of, by: '', value: '' })}
        />
        <FieldMenu
          label={t.splitBy}
          of={asked.of}
          field={asked.by}
          none={t.nothing}
          onChange={(by) => change({ by })}
        />
        <FieldMenu
          label={t.addUp}
          of={asked.of}
          field={asked.value}
          none={t.nothing}
          isNumeric
          onChange={(value) => change({ value })}
        />
        {subject.kind !== 'page' && (
          <ViewLink className="link toolbar-end" to={itsSessions}>
            {t.seeItsSessions}
          </ViewLink>
        )}
      </div>
      <Await query={query}>{(report) => <Breakdown asked={asked} subject={subject} report={report} />}</Await>
    </>
  )
}
