// The reports that count people, against the manual's definitions worked out in plain loops.
import type { Collector } from '../../test/support/collector'
import { anEvent } from './support/events'
import { onEachStore } from './support/stores'
import { dayAfter, dayOf, distinct, generateTraffic, groupBy, withPeople, type Deed } from './support/traffic-model'

const TRAFFIC = generateTraffic('shop')
const DEEDS = withPeople(TRAFFIC)
const VIEWS = DEEDS.filter(({ type }) => type === 'page_view')
const RANGE = { from: '2025-03-06', to: '2025-03-11' }
const DAYS_IN_RANGE = Array.from({ length: 6 }, (_, index) => dayAfter(RANGE.from, index))

const within = (deeds: Deed[], from: string, to = from) =>
  deeds.filter((deed) => dayOf(deed) >= from && dayOf(deed) <= to)
const peopleIn = (deeds: Deed[]) => distinct(deeds, (deed) => deed.person)
const skuOf = ({ props }: Deed) => (props.sku === undefined ? null : String(props.sku))

function traffic(from: string, to = from, views = VIEWS) {
  const shown = within(views, from, to)
  const sessions = [...new Set(shown.map((view) => view.sessionId))]
  const bounces = sessions.filter((id) => VIEWS.filter((view) => view.sessionId === id).length === 1)
  return {
    pv: shown.length,
    uv: distinct(shown, (view) => view.deviceId),
    sessions: sessions.length,
    people: peopleIn(shown),
    newPeople: peopleIn(shown.filter((view) => view.firstDay >= from)),
    bounceRate: sessions.length ? bounces.length / sessions.length : null,
  }
}

function measures(deeds: Deed[]) {
  const done = deeds.filter(({ type }) => type !== 'exposure')
  const amounts = done.map(({ props }) => Number(props.cents)).filter((cents) => !Number.isNaN(cents))
  const sum = amounts.length ? amounts.reduce((total, cents) => total + cents) : null
  return { count: done.length, people: peopleIn(done), sum, mean: sum && sum / amounts.length }
}

type Step = (deed: Deed) => boolean

/** Tries every way of taking the remaining steps. */
function finishes(later: Deed[], steps: Step[], deadline: number): boolean {
  const [step, ...rest] = steps
  return (
    !step ||
    later.some((deed, at) => step(deed) && deed.time <= deadline && finishes(later.slice(at + 1), rest, deadline))
  )
}

function funnel([first, ...rest]: Step[], windowMs: number, whoOf: (deed: Deed) => string): number[] {
  const histories = [...groupBy(DEEDS, whoOf).values()]
  const begins = (deed: Deed) => first(deed) && within([deed], RANGE.from, RANGE.to).length > 0
  return [first, ...rest].map(
    (_, count) =>
      histories.filter((deeds) =>
        deeds.some(
          (deed, at) => begins(deed) && finishes(deeds.slice(at + 1), rest.slice(0, count), deed.time + windowMs),
        ),
      ).length,
  )
}

onEachStore(
  (stores) => {
    let collector: Collector
    const report = (name: string, query: string | Record<string, string> = {}) =>
      collector.api(
        `/reports/${name}?${new URLSearchParams({ ...RANGE, appId: 'shop' })}&${new URLSearchParams(query)}`,
      )

    beforeAll(async () => {
      collector = await stores.start()
      // Latest first, and beside another app in which the same ids did other things a week earlier.
      const elsewhere = TRAFFIC.map((event) => ({ ...event, appId: 'other', time: event.time - 7 * 86_400_000 }))
      for (const events of [TRAFFIC.toReversed(), elsewhere]) {
        while (events.length) await collector.send(events.splice(0, 1_000))
      }
    })

    test('the overview counts people, new people and bounces, in all and for each day of both periods', async () => {
      const { current, previous } = await report('overview')
      expect(current.totals).toMatchObject(traffic(RANGE.from, RANGE.to))
      expect(current.series).toMatchObject(DAYS_IN_RANGE.map((day) => traffic(day)))
      expect(previous.totals).toMatchObject(traffic('2025-02-28', '2025-03-05'))
      const { uv, people, newPeople, bounceRate } = current.totals
      expect([people !== uv, newPeople > 0 && newPeople < people, bounceRate > 0]).toEqual([true, true, true])
    })

    test("one day's new people are each new in one hour", async () => {
      const day = '2025-03-05'
      const { totals, series } = (await collector.api('/reports/overview', { appId: 'shop', from: day, to: day }))
        .current
      expect(totals).toMatchObject(traffic(day))
      expect(series.reduce((sum: number, hour: any) => sum + hour.newPeople, 0)).toBe(totals.newPeople)
    })

    test('a filter makes nobody new and no session a bounce', async () => {
      const views = VIEWS.filter((view) => view.pageSn === 2 && view.device.os === 'iOS')
      expect((await report('overview', { pageSn: '2', where: 'device.os:eq:iOS' })).current.totals).toMatchObject(
        traffic(RANGE.from, RANGE.to, views),
      )
    })

    test("the filter on a user keeps exactly that person's events", async () => {
      for (const userId of ['user-2', 'user-5', 'user-7', 'user-15']) {
        const { events } = await report('live', { userId, limit: '1000' })
        const theirs = within(DEEDS, RANGE.from, RANGE.to).filter((deed) => deed.person === userId)
        expect(events.map(({ event }: any) => event.id)).toEqual(theirs.map(({ id }) => id).reverse())
      }
    })

    test("an event's breakdown has its count, people, sum and mean, by key and by day", async () => {
      const buys = within(DEEDS, RANGE.from, RANGE.to).filter(({ name }) => name === 'buy')
      const answer = await report('breakdown', { of: 'event:buy', by: 'props.sku', value: 'props.cents' })
      const byDay = (deeds: Deed[]) => DAYS_IN_RANGE.map((day) => ({ day, ...measures(within(deeds, day)) }))
      const groups = [...groupBy(buys, skuOf)]
      expect(answer).toMatchObject({ totals: measures(buys), series: byDay(buys), isCut: false })
      expect(new Set(answer.rows)).toEqual(new Set(groups.map(([key, deeds]) => ({ key, ...measures(deeds) }))))
      expect(answer.rows.map((row: any) => row.count)).toEqual(
        groups.map(([, { length }]) => length).sort((a, b) => b - a),
      )
      expect(new Set(answer.seriesByKey)).toEqual(
        new Set(groups.map(([key, deeds]) => ({ key, series: byDay(deeds) }))),
      )
    })

    test("an element's breakdown has the click-through of each key", async () => {
      const cards = within(DEEDS, RANGE.from, RANGE.to).filter(({ eleSn }) => eleSn === 9)
      const expected = [...groupBy(cards, skuOf)].map(([key, deeds]) => {
        const [exposures, taps] = ['exposure', 'tap'].map((type) => deeds.filter((deed) => deed.type === type).length)
        return { key, ...measures(deeds), exposures, taps, clickThrough: taps / exposures }
      })
      for (const subject of ['eleSn:9', 'element:card']) {
        const { rows } = await report('breakdown', { of: subject, by: 'props.sku', value: 'props.cents' })
        expect(new Set(rows)).toEqual(new Set(expected))
      }
    })

    test('a funnel counts people across devices beside devices, with conditions on its steps and a split', async () => {
      const steps: Step[] = [
        (deed) => deed.type === 'page_view' && deed.pageSn === 1,
        (deed) => deed.type === 'tap' && skuOf(deed) !== 'A',
        (deed) => deed.name === 'buy',
      ]
      const windowMs = 5 * 86_400_000
      const answer = await report(
        'funnel',
        'step=pageSn:1&step=eleSn:9&step=event:buy&stepWhere=2:props.sku:ne:A&windowMinutes=7200&by=props.sku',
      )
      const [devices, people] = [
        funnel(steps, windowMs, (deed) => deed.deviceId),
        funnel(steps, windowMs, (deed) => deed.person),
      ]
      expect(answer.steps.map((step: any) => step.visitors)).toEqual(devices)
      expect(answer.steps.map((step: any) => step.people)).toEqual(people)
      expect(people).not.toEqual(devices)
      const groups = ['A', 'B', '7', null].map((key) => ({
        key,
        people: funnel(
          [(deed) => steps[0](deed) && skuOf(deed) === key, ...steps.slice(1)],
          windowMs,
          (deed) => deed.person,
        ),
      }))
      expect(new Set(answer.groups)).toEqual(new Set(groups))
    })

    test.each([
      ['day', 'new', ''],
      ['day', 'active', 'event:buy'],
      ['week', 'new', 'event:buy'],
      ['week', 'active', ''],
    ])('retention by %s follows %s people, returning with "%s"', async (period, cohort, returning) => {
      const [days, periods, starts] = period === 'day' ? [1, 30, DAYS_IN_RANGE] : [7, 12, ['2025-03-03', '2025-03-10']]
      const during = (deeds: Deed[], from: string) => within(deeds, from, dayAfter(from, days - 1))
      const comebacks = DEEDS.filter(({ name }) => !returning || name === 'buy')
      const cohorts = starts.map((from) => {
        // The filter chooses who is in a cohort, and they may come back on any device.
        const views = during(VIEWS, from).filter((view) => view.device.os === 'iOS')
        const members = new Set(
          views.filter((view) => cohort === 'active' || view.firstDay >= from).map((view) => view.person),
        )
        const returns = Array.from({ length: periods }, (_, index) => ({
          people: peopleIn(
            during(comebacks, dayAfter(from, (index + 1) * days)).filter(({ person }) => members.has(person)),
          ),
        }))
        return { from, people: members.size, returns }
      })
      const answer = await report('retention', { period, cohort, returning, where: 'device.os:eq:iOS' })
      expect(answer.cohorts).toMatchObject(cohorts)
      const total = (count: (each: (typeof cohorts)[number]) => number) =>
        cohorts.reduce((sum, each) => sum + count(each), 0)
      expect(answer.curve).toEqual(
        cohorts[0].returns.map((_, at) => total(({ returns }) => returns[at].people) / total(({ people }) => people)),
      )
      expect(Math.max(...answer.curve)).toBeGreaterThan(0)
    })

    test.each([
      ['from', 2],
      ['to', 3],
      ['from', undefined],
      ['to', undefined],
    ])('paths %s page %s follow each session once', async (direction, pageSn) => {
      const routes = [...groupBy(within(VIEWS, RANGE.from, RANGE.to), (view) => view.sessionId).values()].flatMap(
        (views) => {
          const pages = views.map((view) => `${view.pageSn}`).filter((page, at, all) => page !== all[at - 1])
          const start = pageSn ? pages.indexOf(`${pageSn}`) : direction === 'from' ? 0 : pages.length - 1
          if (start < 0) return []
          return [direction === 'from' ? pages.slice(start) : pages.slice(0, start + 1).reverse()]
        },
      )
      const expected: Record<string, number> = {}
      for (const route of routes) {
        route.slice(0, 3).forEach((page, step) => {
          const next = route[step + 1] ? step < 2 && `${step} ${page} > ${route[step + 1]}` : `${step} ${page} ends`
          for (const name of [`${step} ${page}`, next]) if (name) expected[name] = (expected[name] ?? 0) + 1
        })
      }
      const { steps, links } = await report('paths', { direction, depth: '2', page: pageSn ? `pageSn:${pageSn}` : '' })
      const found = [
        ...steps.flatMap((nodes: any[], step: number) =>
          nodes.flatMap(({ page, sessions, ended }) => [
            [`${step} ${page.pageSn}`, sessions],
            [`${step} ${page.pageSn} ends`, ended],
          ]),
        ),
        ...links.map(({ step, from, to, sessions }: any) => [
          `${step} ${steps[step][from].page.pageSn} > ${steps[step + 1][to].page.pageSn}`,
          sessions,
        ]),
      ]
      expect(Object.fromEntries(found.filter(([, count]) => count))).toEqual(expected)
      expect(steps).toHaveLength(3)
    })

    describe('with a condition that only some of the events meet', () => {
      const where = 'props.sku:eq:A'
      const sessions = [...groupBy(within(DEEDS, RANGE.from, RANGE.to), (deed) => deed.sessionId).values()]
      const viewsIn = (deeds: Deed[]) => deeds.filter(({ type }) => type === 'page_view')

      test('paths follow the whole of each session that has such an event', async () => {
        const routes = sessions
          .filter((deeds) => deeds.some((deed) => skuOf(deed) === 'A'))
          .map((deeds) => new Set(viewsIn(deeds).map((view) => view.pageSn)))
          .filter((pages) => pages.size)
        const [entries] = (await report('paths', { where })).steps
        const total = (name: string) => entries.reduce((sum: number, node: any) => sum + node[name], 0)
        expect(total('sessions')).toBe(routes.length)
        expect(total('ended')).toBe(routes.filter((pages) => pages.size === 1).length)
      })

      test('channels count each session that has such an event, though its launch lacks the field', async () => {
        const visit = (sessionId: string, sku: string) =>
          [
            { type: 'app_launch' as const, props: { scene: 1001, utm_source: 'mail' } },
            { type: 'custom' as const, name: 'buy', props: { sku } },
          ].map((event) => anEvent({ appId: 'channels', sessionId, ...event }))
        await collector.send([...visit('one', 'A'), ...visit('other', 'B')])
        expect(await collector.api('/reports/channels', { appId: 'channels', where })).toMatchObject({
          scenes: [{ platform: 'wechat', scene: '1001', sessions: 1 }],
          utmSources: [{ name: 'mail', sessions: 1 }],
        })
      })

      test.each([
        ['props.tier:eq:gold', ['gold']],
        ['props.tier:ne:gold', ['none', 'silver']],
        ['props.tier:set', ['gold', 'silver']],
        ['props.tier:unset', ['none']],
        ['props.tier:set&where=props.tier:ne:gold', ['silver']],
        ['props.tier:ne:silver&where=props.tier:ne:gold', ['none']],
      ])('in paths and channels, %s is about the whole session, whose launch has no tier yet', async (where, kept) => {
        const appId = `tiers ${where.replace('&', ' ')}`
        const visit = (name: string, tier?: string) =>
          [
            { type: 'app_launch' as const, props: { utm_source: name } },
            { type: 'page_view' as const, path: name, props: tier ? { tier } : {} },
          ].map((event) => anEvent({ appId, sessionId: name, ...event }))
        await collector.send([...visit('gold', 'gold'), ...visit('silver', 'silver'), ...visit('none')])
        const ask = (name: string) => collector.api(`/reports/${name}?${new URLSearchParams({ appId })}&where=${where}`)
        expect((await ask('channels')).utmSources.map(({ name }: any) => name)).toEqual(kept)
        expect((await ask('paths')).steps[0].map(({ page }: any) => page.path)).toEqual(kept)
      })

      test("a page's entries and exits are those of its views that truly began or ended a session", async () => {
        const count = (pageSn: string, place: number) =>
          sessions
            .flatMap((deeds) => viewsIn(deeds).at(place) ?? [])
            .filter((view) => `${view.pageSn}` === pageSn && skuOf(view) === 'A').length
        const { pages } = await report('pages', { where })
        expect(pages).toHaveLength(4)
        for (const page of pages)
          expect(page).toMatchObject({ entries: count(page.pageSn, 0), exits: count(page.pageSn, -1) })
      })
    })

    test.each([[['', 'ann', '']], [['ann', '']], [['ann', '', 'bob', '']]])(
      'a logout makes nobody new, on a device whose views are of %j',
      async (users) => {
        const appId = `logout ${users}`
        await collector.send(users.map((user) => anEvent({ appId, userId: user || undefined })))
        const signedIn = users.filter(Boolean).length
        const { totals } = (await collector.api('/reports/overview', { appId })).current
        expect(totals).toMatchObject({ people: signedIn + 1, newPeople: signedIn })
        expect((await collector.api('/reports/retention', { appId })).cohorts.at(-1).people).toBe(signedIn)
      },
    )
  },
  ['duckdb', 'clickhouse cluster'],
)
