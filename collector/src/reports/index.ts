import type { FastifyInstance } from 'fastify'
import { createCalendar } from '../calendar'
import { readParameters, type QueryString } from '../parameters'
import { apps } from './apps'
import { breakdown } from './breakdown'
import { channels } from './channels'
import { choices } from './choices'
import type { ReportName } from './contract'
import { withoutCrawlers } from './crawlers'
import { devices } from './devices'
import { elements } from './elements'
import { errors } from './errors'
import { fields, values } from './field-menus'
import { funnel } from './funnel'
import { live } from './live'
import { overview } from './overview'
import { pages } from './pages'
import { PAGING_PARAMETERS } from './paging'
import { paths } from './paths'
import { readScope, SCOPE_PARAMETERS } from './read-scope'
import { releases } from './releases'
import { retention } from './retention'
import type { Answer, Question } from './scope'
import { shares } from './shares'
import { timings } from './timings'

interface Report<Name extends ReportName> {
  answer(question: Question): Answer<Name>
  /** All that it takes. */
  parameters: string[]
  /** It lists raw events, or the ids of users or devices. A token for reports only is refused it. */
  hasRawEvents?: true
  /** Its scope still has the crawlers, as it needs none left out or does so itself for days beyond the range. */
  seesCrawlers?: true
}

const scopeAnd = (...own: string[]): string[] => [...SCOPE_PARAMETERS, ...own]

/** A new report needs its answer's type in `Reports`, and a line here. */
const REPORTS: { [Name in ReportName]: Report<Name> } = {
  apps: { answer: apps, parameters: [], seesCrawlers: true },
  choices: { answer: choices, parameters: ['from', 'to', 'appId'] },
  overview: { answer: overview, parameters: scopeAnd(), seesCrawlers: true },
  pages: { answer: pages, parameters: scopeAnd() },
  elements: { answer: elements, parameters: scopeAnd() },
  channels: { answer: channels, parameters: scopeAnd() },
  funnel: { answer: funnel, parameters: scopeAnd('step', 'windowMinutes', 'stepWhere', 'by'), seesCrawlers: true },
  errors: { answer: errors, parameters: scopeAnd('group') },
  timings: { answer: timings, parameters: scopeAnd() },
  live: { answer: live, parameters: scopeAnd(...PAGING_PARAMETERS), hasRawEvents: true, seesCrawlers: true },
  devices: { answer: devices, parameters: scopeAnd() },
  breakdown: { answer: breakdown, parameters: scopeAnd('of', 'by', 'value') },
  fields: { answer: fields, parameters: scopeAnd('of') },
  values: { answer: values, parameters: scopeAnd('of', 'field') },
  retention: { answer: retention, parameters: scopeAnd('period', 'cohort', 'returning'), seesCrawlers: true },
  shares: { answer: shares, parameters: scopeAnd('by', 'goal') },
  paths: { answer: paths, parameters: scopeAnd('page', 'direction', 'depth') },
  releases: { answer: releases, parameters: scopeAnd('against'), seesCrawlers: true },
}

export async function answerReport<Name extends ReportName>(
  name: Name,
  query: QueryString,
  { store, access, calendar }: Pick<Question, 'store' | 'access' | 'calendar'>,
): Answer<Name> {
  const report = REPORTS[name]
  const ts = Date.now()
  const now = { ts, ...calendar(ts) }
  const parameters = readParameters(query, report.parameters)
  const asked = readScope(parameters, now.day)
  const scope = report.seesCrawlers ? asked : await withoutCrawlers(store, asked)
  return report.answer({ store, access, scope, calendar, now, parameters })
}

/** Adds the dashboard's queries. `api` is under `/api/v1` and behind the token. */
export function registerReports(api: FastifyInstance, timeZone: string): void {
  const calendar = createCalendar(timeZone)

  for (const [name, report] of Object.entries(REPORTS)) {
    const config = { needs: report.hasRawEvents ? 'events' : 'reports' } as const
    api.get<{ Querystring: QueryString }>(`/reports/${name}`, { config }, ({ query, reader: store, access }) =>
      answerReport(name as ReportName, query, { store, access, calendar }),
    )
  }
}
