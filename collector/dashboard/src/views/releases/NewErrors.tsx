import { MAX_ERROR_GROUPS } from '../../../../src/reports/limits'
import type { NewError, ReleaseReport } from '../../../../src/reports/releases/contract'
import { navigate, useAddress } from '../../data/address'
import { t } from '../../i18n/language'
import { Card } from '../../ui/Card'
import { Name, type Column } from '../../ui/columns'
import { TableCard } from '../../ui/TableCard'
import { placeLabel, Stack } from '../Stack'
import { errorPlace, statusColumn } from './columns'

const COLUMNS: Column<NewError>[] = [
  {
    label: t.error,
    value: ({ wordings }) => wordings.join('\n'),
    render: ({ wordings }) => <Name text={wordings[0]} sn={wordings.length > 1 ? `+${wordings.length - 1}` : ''} />,
  },
  { label: t.releases.place, value: errorPlace },
  statusColumn(({ isFlagged }) => (isFlagged ? 'new-error' : 'too-early')),
  { label: t.count, unit: 'count', value: ({ count }) => count },
]

const nameOf = (row: NewError): string =>
  `${placeLabel(row.frames)} ${row.wordings[0]}${row.platform && ` ${row.platform}`}`

export function NewErrors({ report: { errors, isFiltered } }: { report: ReleaseReport }) {
  const bug = useAddress().get('bug')
  const chosen: NewError | undefined = errors.find((row) => nameOf(row) === bug) ?? errors[0]
  return (
    <>
      <TableCard
        title={t.releases.errors}
        help={t.releases.errorsHelp}
        emptyTitle={isFiltered ? t.releases.inFiltered(t.releases.noErrors) : t.releases.noErrors}
        file="new-errors"
        cap={MAX_ERROR_GROUPS}
        firstRows={5}
        columns={COLUMNS}
        rows={errors}
        chosen={chosen}
        onChoose={(row) => navigate({ bug: nameOf(row) })}
      />
      {chosen && (
        <Card key={nameOf(chosen)} title={t.stack} help={chosen.wordings.slice(0, 3).join(' · ')}>
          <div className="card-body">
            <Stack frames={chosen.frames} />
          </div>
        </Card>
      )}
    </>
  )
}
