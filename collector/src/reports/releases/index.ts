// What did this release break?
import type { PushedPlan } from '../../../../src/plan/release'
import { addDays } from '../../calendar'
import { Refusal } from '../../errors'
import { readText } from '../../parameters'
import { readPlan } from '../../pushed/plan'
import { apps } from '../apps'
import { withoutCrawlers } from '../crawlers'
import { MAX_RANGE_DAYS } from '../limits'
import { bySourceAlone, isNarrowed, type Answer, type Question } from '../scope'
import type { Check } from './check'
import { MAX_SIGNALS, type Misdeclared, type PropChange, type RateRow } from './contract'
import { startDeclarationCheck } from './declarations'
import { evidenceNeeded, totalOf } from './evidence'
import { checkErrors } from './new-errors'
import { countSessions, pairOf, type Pair } from './pair'
import { findUnplanned, findUnseen } from './plan-gaps'
import { isUnplanned } from './planned'
import { findCommonKeys, sampleProps } from './prop-samples'
import { startPropCheck } from './props'
import { checkRates } from './rates'
import { countSignals, type Counted } from './signals'
import { checkTimings } from './timings'
import { findEarlier, findNewest, listVersions } from './versions'

/** What the earlier version sent less often may never have enough traffic, and does not hold up a verdict. */
const COMMON_COUNT = 20

/** It asks about one app and all its versions. A version's traffic may lie weeks back, so the default is every day. */
async function widen(asked: Question): Promise<Question> {
  const { store, scope, parameters } = asked
  const appId = scope.filters.appId ?? (await apps(asked)).apps.find((app) => app.appId)?.appId
  const from = readText(parameters, 'from') ?? addDays(scope.to, 1 - MAX_RANGE_DAYS)
  const filters = { ...scope.filters, appId, appVersion: undefined }
  return { ...asked, scope: await withoutCrawlers(store, { ...scope, from, filters }) }
}

async function checkProps(
  pair: Pair,
  signals: Counted[],
  plan: PushedPlan | undefined,
): Promise<[Check<PropChange>, Misdeclared[]]> {
  const props = startPropCheck(plan)
  const declarations = startDeclarationCheck(plan, plan?.events.length ? await findCommonKeys(pair) : new Set())
  const planned = signals.filter(({ signal }) => !isUnplanned(plan, signal))
  await sampleProps(pair, planned, ({ signal }, cell, sent) => {
    props.add(signal, cell, sent)
    if (signal.type === 'custom' && cell.side === 'now') declarations.add(signal.name, sent)
  })
  return [props.finish(), declarations.finish()]
}

/** Nothing is expected of a row whose platform the version has not reached. */
function hasEnoughTraffic(rates: RateRow[]): boolean {
  const common = rates.filter(
    ({ status, before, expected }) => status !== 'removed' && expected && before.count >= COMMON_COUNT,
  )
  return 2 * common.filter(({ status }) => status !== 'too-early').length > common.length
}

export async function releases(asked: Question): Answer<'releases'> {
  const question = await widen(asked)
  const { store, scope, parameters } = question
  const appId = scope.filters.appId ?? ''
  const isFiltered = isNarrowed(scope)
  const unfiltered = { ...question, scope: bySourceAlone(scope) }
  const versions = await listVersions(unfiltered, appId)
  const appVersion = asked.scope.filters.appVersion ?? findNewest(versions, addDays(asked.now.day, -1))
  const against = readText(parameters, 'against')
  if (against && against === appVersion) throw new Refusal(400, 'against must be another version than appVersion')
  const earlier = against ? { against, againstOn: {} } : findEarlier(versions, appVersion)

  const pair = pairOf(question, appVersion, earlier)
  const wholePair = isFiltered ? pairOf(unfiltered, appVersion, earlier) : pair
  const planned = [appVersion, earlier.against, ...Object.values(earlier.againstOn)]
  const [signals, sessions, [plan, ...plansBefore]] = await Promise.all([
    countSignals(pair),
    countSessions(pair),
    Promise.all(planned.map((version) => readPlan(store, appId, version))),
  ])
  const [[ofProps, misdeclared], ofErrors, ofTimings, allSignals] = await Promise.all([
    checkProps(pair, signals, plan),
    checkErrors(pair, wholePair, sessions),
    checkTimings(pair, signals),
    isFiltered && plan ? countSignals(wholePair) : signals,
  ])
  const ofRates = checkRates(signals, sessions, { before: plansBefore, now: plan })

  const needed = evidenceNeeded(ofRates.tests + ofProps.tests + ofErrors.tests + ofTimings.tests)
  const [rates, props] = [ofRates.judge(needed), ofProps.judge(needed)]
  const [errors, timings] = [ofErrors.judge(needed), ofTimings.judge(needed)]
  const flags = [...rates.flags, ...props.flags, ...errors.flags, ...timings.flags]
  return {
    appId,
    appVersion,
    ...earlier,
    verdict: flags.length ? 'flagged' : hasEnoughTraffic(rates.rows) ? 'clear' : 'too-early',
    sessions: { before: totalOf(sessions, 'before'), now: totalOf(sessions, 'now') },
    flags,
    versions,
    rates: rates.rows,
    props: props.rows,
    errors: errors.rows,
    timings: timings.rows,
    plan: plan ? { unseen: findUnseen(plan, allSignals), unplanned: findUnplanned(plan, signals), misdeclared } : null,
    isCut: signals.length === MAX_SIGNALS,
    isFiltered,
  }
}
