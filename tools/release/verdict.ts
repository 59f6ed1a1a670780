import { nameEarlier, type Verdict } from '../../src/plan/release'
import { counted } from '../check/print'
import { quote } from '../finding'
import { appIn } from './app'
import { connect, type CollectorOptions } from './collector'
import { Failure } from './failure'
import { optionOf } from './identify'

const VERSIONS_NAMED = 5
const ERRORS_NAMED = 10

export interface VerdictOptions extends CollectorOptions {
  appId?: string
  appVersion?: string
  against?: string
  builds?: string
  platform?: string
}

function describeVersions({ versions }: Verdict): string {
  const seen = versions.filter(({ events }) => events).slice(0, VERSIONS_NAMED)
  return seen.length ? `The newest that have some: ${seen.map(({ appVersion }) => quote(appVersion)).join(', ')}.` : ''
}

/** The project's version goes with the project's app, or a script would judge the last release until the new one is out. */
function identify(root: string, { appId, appVersion }: VerdictOptions): { appId: string; appVersion?: string } {
  if (appId) return { appId, appVersion }
  const app = appIn(root)
  return { appId: optionOf(app, 'appId'), appVersion: appVersion ?? app.option('appVersion') }
}

/** Where nothing names them, it takes what the dashboard opens on: the newest version, in released builds if there are any. */
export async function askVerdict(root: string, options: VerdictOptions): Promise<Verdict> {
  const ask = connect(options)
  const { against, platform } = options
  const { appId, appVersion } = identify(root, options)
  const { apps, released } = await ask<{ apps?: { appId: string }[]; released: string[] }>('reports/apps', {})
  if (!apps?.some((app) => app.appId === appId)) {
    throw new Failure(`The collector has no events of the app ${quote(appId)} that this token may see.`)
  }
  const builds = options.builds ?? (released.includes(appId) ? 'released' : 'all')
  const verdict = await ask<Verdict>('reports/releases', { appId, appVersion, against, builds, platform })
  if (against && !verdict.sessions.before) {
    throw new Failure(`There are no events of ${quote(against)} in ${builds} builds. ${describeVersions(verdict)}`)
  }
  return verdict
}

function describeRareErrors({ errors }: Verdict): string[] {
  const rare = errors.filter(({ isFlagged }) => !isFlagged)
  const named = rare
    .slice(0, ERRORS_NAMED)
    .map(({ wordings, count }) => `New error ${quote(wordings[0])}, ${counted(count, 'time')}: too few for a flag`)
  return rare.length > named.length ? [...named, `${rare.length - named.length} more are in the Releases view.`] : named
}

export function describeVerdict(answer: Verdict): string {
  const { appId, appVersion, against, verdict, sessions, flags } = answer
  if (!appVersion)
    return `Too early to tell: ${quote(appId)} has no event with an appVersion in the chosen builds and platform.`
  if (!sessions.now)
    return `Too early to tell: ${quote(appVersion)} has no events in the chosen builds and platform. ${describeVersions(answer)}`.trim()
  const now = `${quote(appId)} ${quote(appVersion)}, with ${counted(sessions.now, 'session')}`
  if (!against) return `Too early to tell: ${now}, has no earlier version to compare with.`
  const compared = `${now}, against ${quote(nameEarlier(answer))}, with ${sessions.before}`
  const head = { flagged: counted(flags.length, 'flag'), clear: 'No flag', 'too-early': 'Too early to tell' }[verdict]
  return [
    ...flags.map(({ kind, text }) => `${text} [${kind}]`),
    ...describeRareErrors(answer),
    `${head}: ${compared}.`,
  ].join('\n')
}
