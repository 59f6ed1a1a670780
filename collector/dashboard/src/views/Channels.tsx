import type { Reach, Reports } from '../../../src/reports/contract'
import type { Filters } from '../../../src/reports/options'
import { useReport } from '../data/reports'
import { platformLabel } from '../i18n/format'
import { t } from '../i18n/language'
import { sceneLabel, sceneName } from '../i18n/scenes'
import { Await } from '../ui/Await'
import { Name, type Column } from '../ui/columns'
import { TableCard } from '../ui/TableCard'
import { CounterTree } from './CounterTree'
import { TrafficStrip } from './TrafficTotals'

type SceneRow = Reports['channels']['scenes'][number]

export const REACH_COLUMNS: Column<Reach>[] = [
  { label: t.sessions, unit: 'count', value: (row) => row.sessions },
  { label: t.uv, unit: 'count', value: (row) => row.visitors },
]

export const SCENE_COLUMN: Column<SceneRow> = {
  label: t.scene,
  value: ({ platform, scene }) => sceneLabel(platform, scene),
  render: ({ platform, scene }) =>
    sceneName(platform, scene) ? (
      <Name text={sceneLabel(platform, scene)} sn={scene} />
    ) : (
      <Name text={sceneLabel(platform, scene)} note={platformLabel(platform)} />
    ),
}

const SCENE_COLUMNS: Column<SceneRow>[] = [
  SCENE_COLUMN,
  { label: t.sceneNumber, value: (row) => row.scene, isCsvOnly: true },
  { label: t.filters.platform, value: (row) => row.platform, isCsvOnly: true },
  ...REACH_COLUMNS,
]

export function sceneFilter({ platform, scene }: SceneRow): Filters {
  return { platform, scene }
}

const UTM_TABLES = [
  { rows: 'utmSources', filter: 'utmSource', parameter: 'utm_source' },
  { rows: 'utmCampaigns', filter: 'utmCampaign', parameter: 'utm_campaign' },
] as const

export function Channels() {
  return (
    <>
      <TrafficStrip />
      <Await query={useReport('channels')}>
        {(report) => (
          <>
            <div className="pair">
              <div className="stack">
                <TableCard
                  title={t.scenes}
                  emptyHelp={t.noScenes}
                  file="scenes"
                  columns={SCENE_COLUMNS}
                  rows={report.scenes}
                  filterOf={sceneFilter}
                  weightOf={(row) => row.sessions}
                />
                {report.referrerApps.length > 0 && (
                  <TableCard
                    title={t.referrerApps}
                    file="referrer-apps"
                    columns={[{ label: t.filters.referrerAppId, value: (row) => row.name }, ...REACH_COLUMNS]}
                    rows={report.referrerApps}
                    firstRows={6}
                    filterOf={({ name }) => ({ referrerAppId: name })}
                    weightOf={(row) => row.sessions}
                  />
                )}
              </div>
              <div className="stack">
                {UTM_TABLES.map(({ rows, filter, parameter }) => (
                  <TableCard
                    key={rows}
                    title={t[rows]}
                    emptyHelp={t.noUtm(parameter)}
                    file={parameter}
                    columns={[{ label: t.filters[filter], value: (row) => row.name }, ...REACH_COLUMNS]}
                    rows={report[rows]}
                    firstRows={6}
                    filterOf={({ name }) => ({ [filter]: name })}
                    weightOf={(row) => row.sessions}
                  />
                ))}
              </div>
            </div>
            <CounterTree counters={report.counters} />
          </>
        )}
      </Await>
    </>
  )
}
