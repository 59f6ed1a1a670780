// How often a flag is wrong, on seeded traffic that is harder than independent taps: visitors have habits, a few tap
// hundreds of times, phones differ in speed, and errors have a long tail. CHANCE_VERSIONS=24 gives the manual's figures.
import type { TrackedEvent } from '../../src/protocol/event'
import type { Collector } from '../../test/support/collector'
import { anError, sendAll, visits } from './support/releases'
import { useStores } from './support/stores'

jest.setTimeout(1_800_000)

const VERSIONS = Number(process.env.CHANCE_VERSIONS ?? 9)
/** Taps for a view. The first is the one that is silenced. */
const RATES = [0.5, 2, 1, 0.5, 0.3, 0.2, 0.1, 0.1, 0.05, 0.02, 0.01]

const stores = useStores()
let collector: Collector
beforeAll(async () => void (collector = await stores.start()))

function createTraffic(seed: number) {
  const next = (): number => (seed = (seed * 48_271) % 2_147_483_647) / 2_147_483_647
  /** Log-normal, with a mean of 1. */
  const habit = (spread: number): number =>
    Math.exp(spread * Math.sqrt(-2 * Math.log(next())) * Math.cos(2 * Math.PI * next()) - spread ** 2 / 2)
  function times(mean: number, make: () => Partial<TrackedEvent>): Partial<TrackedEvent>[] {
    const made = []
    for (let left = mean + Math.log(next()); left > 0; left += Math.log(next())) made.push(make())
    return made
  }

  const onPlatform = (appVersion: string, devices: number, isSilenced: boolean, platform: 'wechat' | 'web') =>
    visits(
      appVersion,
      devices,
      () => {
        const moreViews = times(habit(1), () => ({}))
        const [views, speed, hasCoupon] = [1 + moreViews.length, habit(0.6), next() < 0.2]
        const taps = RATES.flatMap((rate, eleSn) =>
          times(views * rate * habit(1) + (next() < 0.0005 ? 300 : 0), () => ({
            type: 'tap',
            eleSn,
            props: { sku: next() < 0.9 ? 'A' : 7, ...(hasCoupon && { coupon: 'C' }) },
          })),
        )
        const fault = anError(`fault ${Math.floor(next() ** 3 * 300)}`)
        return [
          ...moreViews,
          ...taps.filter(({ eleSn }) => !isSilenced || eleSn),
          ...times(views, () => ({ type: 'timing', name: 'first_render', durationMs: 400 * speed * habit(0.3) })),
          ...times(next() < 0.1 ? 3 : 0, () => fault),
        ]
      },
      { platform },
    )

  return (appVersion: string, devices: number, isSilenced = false): TrackedEvent[] => [
    ...onPlatform(appVersion, Math.ceil(devices * 0.8), isSilenced, 'wechat'),
    ...onPlatform(appVersion, Math.floor(devices * 0.2), isSilenced, 'web'),
  ]
}

test('two equal releases raise a flag in under 5% of comparisons', async () => {
  const traffic = createTraffic(21)
  const verdicts: string[] = []
  for (const [appId, sizes] of Object.entries({ small: [8, 30], uneven: [25, 400], large: [300] })) {
    for (let version = 0; version < VERSIONS; version++) {
      await sendAll(collector, appId, traffic(`${version}`, sizes[version % sizes.length]))
      for (let against = 0; against < version; against++) {
        verdicts.push((await collector.api('/reports/releases', { appId, appVersion: version, against })).verdict)
      }
    }
  }
  const count = (verdict: string): number => verdicts.filter((each) => each === verdict).length
  if (process.env.CHANCE_VERSIONS)
    console.log(`${count('flagged')} flagged and ${count('clear')} clear of ${verdicts.length}`)
  expect(count('flagged') / verdicts.length).toBeLessThan(0.05)
  // A test that always says "too early" would pass the line above.
  expect(count('clear') / verdicts.length).toBeGreaterThan(0.25)
})

test('a silenced element with 200 expected events is always caught', async () => {
  const traffic = createTraffic(22)
  const found: { expected: number; status: string }[] = []
  for (let version = 0; version < VERSIONS; version++) {
    await sendAll(collector, 'silenced', traffic(`whole ${version}`, [30, 100, 400][version % 3]))
    await sendAll(collector, 'silenced', traffic(`silenced ${version}`, 220, true))
    for (let earlier = 0; earlier <= version; earlier++) {
      const query = { appId: 'silenced', appVersion: `silenced ${version}`, against: `whole ${earlier}` }
      found.push((await collector.api('/reports/releases', query)).rates.find(({ eleSn }: any) => eleSn === '0'))
    }
  }
  const due = found.filter(({ expected }) => expected >= 200)
  const missed = (rows: typeof found) => rows.filter(({ status }) => status !== 'silent')
  if (process.env.CHANCE_VERSIONS)
    console.log(`${missed(due).length} missed of ${due.length}; in all, ${missed(found).length} of ${found.length}`)
  expect(due.length).toBeGreaterThan(found.length / 3)
  expect(missed(due)).toEqual([])
})
