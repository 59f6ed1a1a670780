import type { Reports } from '../../../src/reports/contract'
import { MAX_PATH_DEPTH } from '../../../src/reports/limits'
import { PATH_DIRECTIONS } from '../../../src/reports/options'
import { navigate, useAddress } from '../data/address'
import { useChoices, useReport } from '../data/reports'
import { t } from '../i18n/language'
import { Await } from '../ui/Await'
import { Card, Empty } from '../ui/Card'
import { Name, type Column } from '../ui/columns'
import { Picker } from '../ui/Picker'
import { TableCard } from '../ui/TableCard'
import { nodeLabel, PathFlow } from './PathFlow'
import { stepChoices } from './step-choices'
import { SubjectMenu } from './StepMenu'

const DEFAULT_DEPTH = '3'
const DEPTHS = Array.from({ length: MAX_PATH_DEPTH }, (_, index) => ({
  value: `${index + 1}`,
  label: t.stepCount(index + 1),
}))

interface Move {
  step: number
  page: string
  onward: string
  sessions: number
  share: number
}

/** The picture as rows, for a spreadsheet or a screen reader. */
function toMoves({ direction, steps, links }: Reports['paths']): Move[] {
  return steps.flatMap((nodes, step) =>
    nodes.flatMap((node, index) =>
      [
        ...links
          .filter((link) => link.step === step && link.from === index)
          .map(({ to, sessions }) => ({ onward: nodeLabel(steps[step + 1][to]), sessions })),
        { onward: t.pathEnds[direction], sessions: node.ended },
      ]
        .filter(({ sessions }) => sessions)
        .sort((one, other) => other.sessions - one.sessions)
        .map((move) => ({ ...move, step: step + 1, page: nodeLabel(node), share: move.sessions / node.sessions })),
    ),
  )
}

function Flow(report: Reports['paths']) {
  const { direction, steps } = report
  const columns: Column<Move>[] = [
    {
      label: t.page,
      value: (move) => move.page,
      render: ({ page, onward }) => (
        <Name text={direction === 'from' ? `${page} → ${onward}` : `${onward} → ${page}`} />
      ),
    },
    { label: t.onward[direction], value: (move) => move.onward, isCsvOnly: true },
    { label: t.step, unit: 'count', value: (move) => move.step },
    { label: t.sessions, unit: 'count', value: (move) => move.sessions },
    { label: t.shareOfPage, unit: 'share', value: (move) => move.share },
  ]
  return (
    <>
      <Card title={t.views.paths} help={t.pathsHelp[direction]}>
        {steps.length ? <PathFlow {...report} /> : <Empty title={t.noRows} />}
      </Card>
      {steps.length > 0 && (
        <TableCard
          title={t.moves}
          file="paths"
          firstRows={8}
          columns={columns}
          rows={toMoves(report)}
          weightOf={(move) => move.sessions}
        />
      )}
    </>
  )
}

export function Paths() {
  const address = useAddress()
  const direction = PATH_DIRECTIONS.find((each) => each === address.get('direction')) ?? PATH_DIRECTIONS[0]
  const [page, depth] = [address.get('page') ?? '', address.get('depth') || DEFAULT_DEPTH]
  const known = useChoices().data
  return (
    <>
      <div className="toolbar">
        <Picker
          label={t.direction}
          options={PATH_DIRECTIONS.map((value) => ({ value, label: t.directions[value] }))}
          value={direction}
          onChange={(value) => navigate({ direction: value })}
        />
        <SubjectMenu
          label={t.page}
          subject={page}
          none={t.anyPathEnd[direction]}
          choices={known ? stepChoices(known).filter(({ kind }) => kind === 'page') : []}
          onChoose={(value) => navigate({ page: value || undefined })}
        />
        <Picker label={t.depth} options={DEPTHS} value={depth} onChange={(value) => navigate({ depth: value })} />
      </div>
      <Await query={useReport('paths', { page, direction, depth })}>{(report) => <Flow {...report} />}</Await>
    </>
  )
}
