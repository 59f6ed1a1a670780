// The one test behind every flag: could two equal releases have shared these events out so unevenly?
// docs/releases.md states it in words.
import type { Sides } from './contract'

/** Devices are dealt into this many groups. How much the groups differ shows how far events come in bursts. */
export const DEVICE_GROUPS = 64
/** The chance that a comparison of two equal releases raises any flag at all. */
const FALSE_ALARM_CHANCE = 0.01

/** By platform: each side's counts, by group of devices. */
export type Tally = Map<string, Sides<number[]>>

export interface Cell {
  platform: string
  side: keyof Sides<unknown>
  group: number
}

export interface Comparison {
  /** These two are the newer version's, on the platforms that both have. `expected` is null with no such platform. */
  seen: number
  expected: number | null
  /** Minus the logarithm of the chance of so great a difference, if the rates were equal. */
  evidence: number
  /** What it would be if the newer version had no event. */
  evidenceOfSilence: number
  /** Whether the earlier events are more than a few odd devices' doing. */
  isWidespread: boolean
}

const WIDESPREAD_GROUPS = 5
/** What fewer devices must have sent, as a tester or two do, if they are at least half of all. */
const WIDESPREAD_EVENTS = 100

const sum = (numbers: number[]): number => numbers.reduce((total, each) => total + each, 0)
const noCounts = (): Sides<number[]> => ({ before: Array(DEVICE_GROUPS).fill(0), now: Array(DEVICE_GROUPS).fill(0) })

export function addTo(tally: Tally, { platform, side, group }: Cell, count: number): Tally {
  if (!tally.has(platform)) tally.set(platform, noCounts())
  tally.get(platform)![side][group] += count
  return tally
}

export function totalOf(tally: Tally, side: Cell['side']): number {
  return sum([...tally.values()].map((sides) => sum(sides[side])))
}

/** '' stands for all together. A mark can break on one platform alone, where the others would hide it. */
export function platformsToTest(tally: Tally): string[] {
  return ['', ...(tally.size > 1 ? [...tally.keys()].sort() : [])]
}

export function onPlatform(tally: Tally, platform: string): Tally {
  return new Map([...tally].filter(([name]) => !platform || name === platform))
}

/** The evidence that a flag needs, when so many things are tested at once. */
export function evidenceNeeded(tests: number): number {
  return Math.log(Math.max(tests, 1) / FALSE_ALARM_CHANCE)
}

/** One side on one platform. */
interface Sample {
  events: number[]
  chances: number[]
}

/** How many times more the groups scatter about their rate than independent events would: at least 1. */
function burstiness(samples: Sample[]): number {
  const squares = samples.flatMap(({ events, chances }) => {
    const rate = sum(events) / sum(chances)
    return events.map((count, group) => (count - rate * chances[group]) ** 2)
  })
  return Math.max(1, sum(squares) / (sum(samples.map(({ events }) => sum(events))) || 1))
}

function groupsWith(counts: number[][]): number {
  return (counts[0] ?? []).filter((_, group) => counts.some((each) => each[group])).length
}

/** Chernoff's bound on the binomial tail: `now` of `all` events fell on the side where `fair` of them belong. */
function surprise(now: number, all: number, fair: number): number {
  const term = (count: number, due: number): number => (count ? count * Math.log(count / due) : 0)
  return term(now, fair) + term(all - now, all - fair)
}

/** Compares `events` per `chances`. Each platform is set against itself, as a release seldom reaches all at once. */
export function compare(events: Tally, chances: Tally): Comparison {
  const platforms = [...chances].filter(([, { before, now }]) => sum(before) && sum(now))
  const [before, now] = (['before', 'now'] as const).map((side) =>
    platforms.map(([platform, sides]) => ({
      events: (events.get(platform) ?? noCounts())[side],
      chances: sides[side],
    })),
  )
  const [countsBefore, countsNow] = [before, now].map((samples) => samples.map((sample) => sum(sample.events)))
  const odds = platforms.map(([, sides]) => sum(sides.now) / sum(sides.before))
  const [groupsBefore, groupsNow] = [before, now].map((samples) => groupsWith(samples.map((sample) => sample.chances)))

  const groupsThatDid = groupsWith(before.map((sample) => sample.events))

  function weigh(counts: number[], bursts: number): number {
    const both = counts.map((count, index) => count + countsBefore[index])
    const fair = sum(both.map((count, index) => (count * odds[index]) / (1 + odds[index])))
    // Few devices say little about how devices differ. This widens the tail as Student's t does.
    const freedom = Math.min(groupsBefore, groupsNow) - 1
    return freedom > 0 ? freedom * Math.log1p(surprise(sum(counts), sum(both), fair) / bursts / freedom) : 0
  }

  return {
    seen: sum(countsNow),
    expected: platforms.length ? sum(countsBefore.map((count, index) => count * odds[index])) : null,
    evidence: weigh(countsNow, Math.max(burstiness(before), burstiness(now))),
    evidenceOfSilence: weigh(
      countsNow.map(() => 0),
      burstiness(before),
    ),
    isWidespread:
      groupsThatDid >= WIDESPREAD_GROUPS ||
      (2 * groupsThatDid >= groupsBefore && sum(countsBefore) >= WIDESPREAD_EVENTS),
  }
}

/** A silenced element may still get a stray event, as from a page that was left open. */
const SILENT_RATIO = 0.1
/** With this many events expected, none at all is a flag however they bunch. */
const SURE_EXPECTED = 200
/** A true doubling is measured at about 2, and so sometimes under it. */
const DOUBLED_RATIO = 1.7

const isSure = ({ expected, isWidespread }: Comparison): boolean => isWidespread && (expected ?? 0) >= SURE_EXPECTED

export function isSilent(comparison: Comparison, needed: number): boolean {
  const { seen, expected, evidence } = comparison
  return (seen <= SILENT_RATIO * (expected ?? 0) && evidence >= needed) || (!seen && isSure(comparison))
}

export function hasRisen({ seen, expected, evidence }: Comparison, needed: number, ratio = DOUBLED_RATIO): boolean {
  return seen >= ratio * (expected ?? 0) && evidence >= needed
}

/** Whether there is enough traffic for a silence to be flagged. */
export function canTell(comparison: Comparison, needed: number): boolean {
  return comparison.evidenceOfSilence >= needed || isSure(comparison)
}
