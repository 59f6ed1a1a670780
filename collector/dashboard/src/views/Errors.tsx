import type { ErrorGroup, RequestRow } from '../../../src/reports/contract'
import { MAX_ERROR_GROUPS } from '../../../src/reports/limits'
import { ERROR_GROUPINGS } from '../../../src/reports/options'
import { navigate, useAddress } from '../data/address'
import { useReport } from '../data/reports'
import { useScope } from '../data/scope'
import { lookUp, t } from '../i18n/language'
import { Await } from '../ui/Await'
import { Name, type Column } from '../ui/columns'
import { Picker } from '../ui/Picker'
import { TableCard } from '../ui/TableCard'
import { ErrorDetails } from './ErrorDetails'
import { asText } from './event-text'
import { placeLabel } from './Stack'

const VERSIONS_SHOWN = 3

const versionsOf = (row: ErrorGroup): string[] => row.versions.map(({ appVersion }) => appVersion).filter(Boolean)

export const ERROR_COLUMN: Column<ErrorGroup> = { label: t.error, value: (row) => row.error }
export const ERROR_FIGURES: Column<{ count: number; visitors: number }>[] = [
  { label: t.count, unit: 'count', value: (row) => row.count },
  { label: t.users, unit: 'count', value: (row) => row.visitors },
]

const ERROR_COLUMNS: Column<ErrorGroup>[] = [
  {
    ...ERROR_COLUMN,
    render: ({ error, wordings = [] }) => (
      <Name text={error} sn={wordings.length > 1 ? `+${wordings.length - 1}` : ''} />
    ),
  },
  ...ERROR_FIGURES,
  {
    label: t.versions,
    value: (row) => versionsOf(row).join(' '),
    render(row) {
      const versions = versionsOf(row)
      const more = versions.length - VERSIONS_SHOWN
      return <Name text={versions.slice(0, VERSIONS_SHOWN).join(', ')} note={more > 0 ? `+${more}` : ''} />
    },
  },
  { label: t.firstSeen, unit: 'time', value: (row) => row.firstSeen, isCsvOnly: true },
  { label: t.lastSeen, unit: 'time', value: (row) => row.lastSeen },
  { label: t.stack, value: (row) => asText(row.latest.props.stack), isCsvOnly: true },
]

const REQUEST_COLUMNS: Column<RequestRow>[] = [
  { label: 'URL', value: (row) => row.url, render: (row) => <Name text={row.url} sn={row.method} /> },
  { label: t.method, value: (row) => row.method, isCsvOnly: true },
  {
    label: t.result,
    value: ({ status, kind }) => (status ? `${status}` : (lookUp(t.requestKinds, kind) ?? kind)),
    render: ({ status, kind, message }) => (
      <span className={`badge ${kind === 'slow' ? '' : 'badge-bad'}`} title={message}>
        {status || (lookUp(t.requestKinds, kind) ?? kind)}
      </span>
    ),
  },
  { label: t.message, value: (row) => row.message, isCsvOnly: true },
  ...ERROR_FIGURES,
  { label: t.medianTime, unit: 'duration', value: (row) => row.medianMs },
  { label: t.lastSeen, unit: 'time', value: (row) => row.lastSeen },
]

const PLACE_COLUMN: Column<ErrorGroup> = { label: t.releases.place, value: (row) => placeLabel(row.frames) }

/** By source, a row may stand for several messages and a message for several rows, so choosing one sets no filter. */
function ErrorGroups({ errors, isBySource }: { errors: ErrorGroup[]; isBySource: boolean }) {
  const { filters } = useScope()
  const bug = useAddress().get('bug')
  const nameOf = (row: ErrorGroup): string => `${placeLabel(row.frames)} ${row.error}`
  const chosen = errors.find((row) => (isBySource ? nameOf(row) === bug : row.error === filters.error))
  const hasPlaces = errors.some((row) => placeLabel(row.frames))
  const choosing = isBySource
    ? { chosen, onChoose: (row: ErrorGroup) => navigate({ bug: row === chosen ? undefined : nameOf(row) }) }
    : { filterOf: ({ error }: ErrorGroup) => ({ error }) }
  const grouping = (hasPlaces || isBySource) && (
    <Picker
      label={t.releases.groupBy}
      options={ERROR_GROUPINGS.map((value) => ({ value, label: t.releases.groupings[value] }))}
      value={isBySource ? 'source' : 'message'}
      onChange={(group) => navigate({ group, bug: undefined })}
    />
  )
  return (
    <>
      <TableCard
        title={t.views.errors}
        help={isBySource ? t.releases.sourceHelp : t.errorsHelp}
        emptyHelp={t.noErrors}
        actions={grouping}
        file="errors"
        cap={MAX_ERROR_GROUPS}
        firstRows={8}
        columns={hasPlaces ? [ERROR_COLUMNS[0], PLACE_COLUMN, ...ERROR_COLUMNS.slice(1)] : ERROR_COLUMNS}
        rows={errors}
        weightOf={(row) => row.count}
        {...choosing}
      />
      {chosen && <ErrorDetails key={nameOf(chosen)} group={chosen} />}
    </>
  )
}

export function Errors() {
  const isBySource = useAddress().get('group') === 'source'
  return (
    <Await query={useReport('errors', { group: isBySource ? 'source' : undefined })}>
      {(report) => (
        <>
          <ErrorGroups errors={report.errors} isBySource={isBySource} />
          {(['failedRequests', 'slowRequests'] as const).map((name) => (
            <TableCard
              key={name}
              title={t[name]}
              emptyHelp={t.noRequests}
              file={name.replace('R', '-r')}
              firstRows={8}
              columns={REQUEST_COLUMNS}
              rows={report[name]}
              filterOf={({ url }) => (url ? { requestUrl: url } : undefined)}
              weightOf={(row) => row.count}
            />
          ))}
        </>
      )}
    </Await>
  )
}
