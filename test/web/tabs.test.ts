import type { Page } from 'playwright-core'
import { call, eventually, kill, setHidden, setTime, storedKeys, summary, useVisitor } from './tab'

const visitor = useVisitor()
const names = () => visitor.site.events('custom').map(({ name }) => name)
const recovered = () => visitor.site.events().filter(({ props }) => props.recovered)
const distinct = (field: 'deviceId' | 'sessionId') => new Set(visitor.site.events().map((event) => event[field])).size
const started = (page: Page) => page.waitForFunction('Tapmark.stats().queued + Tapmark.stats().sent')
const HOUR_MS = 3_600_000
const NO_LOCKS = 'delete Navigator.prototype.locks'

/** Storage events arrive in order, so once `listener` has this one it has had all that `writer` caused before. */
async function settle(writer: Page, listener: Page): Promise<void> {
  // The tracker's own writes may follow the mark, and must not hide it.
  await listener.evaluate(() =>
    addEventListener('storage', ({ key, newValue }) => key === 'mark' && ((window as any).heard = newValue)),
  )
  const mark = await writer.evaluate(() => (localStorage.mark = `${Math.random()}`))
  await listener.waitForFunction((mark) => (window as any).heard === mark, mark)
}

async function openTwo(options = ''): Promise<Page[]> {
  const tabs = [await visitor.open('', options, '/a'), await visitor.newTab('/b')]
  await started(tabs[1])
  return tabs
}

test('two tabs that track and send at once lose nothing, and neither is taken for killed', async () => {
  const tabs = await openTwo()
  const work = (page: Page, tab: number) =>
    page.evaluate(async (tab) => {
      const { track, flush } = (window as any).Tapmark
      for (let index = 0; index < 200; index++) {
        track(`${tab}-${index}`)
        if (index % 23 === 0) await flush()
      }
    }, tab)
  await Promise.all([...tabs.map(work), visitor.newTab('/c').then((page) => tabs.push(page))])
  for (const page of tabs) await visitor.delivered(page)

  expect([names().length, recovered(), distinct('deviceId'), distinct('sessionId')]).toEqual([400, [], 1, 1])
  for (const page of tabs) expect((await call(page, 'stats')).dropped).toEqual({})
})

test("both tabs' queues outlive a kill of both, and each visit is closed once", async () => {
  visitor.site.status = 500
  const tabs = await openTwo()
  for (let index = 0; index < 20; index++) await call(tabs[index % 2], 'track', `e${index}`)
  for (const page of tabs) await kill(page)
  visitor.site.status = 204
  const next = await Promise.all([visitor.newTab('/c'), visitor.newTab('/d')])
  for (const page of next) await visitor.delivered(page)

  expect(names()).toEqual([...Array(20).keys()].map((index) => `e${index}`))
  expect(summary(recovered()).sort()).toEqual(['app_hide a', 'app_hide b', 'page_leave a', 'page_leave b'])
})

test('a tab does not remove a segment that its owner has added to since', async () => {
  const { site } = visitor
  const first = await visitor.open('', '', '/a')
  await call(first, 'track', 'early')
  site.status = 500
  const second = await visitor.newTab('/b')
  await eventually(() => expect(site.received[0].body).toContain('early'))
  Object.assign(site, { status: 429, headers: { 'retry-after': '1' } })
  await call(first, 'track', 'late')
  await kill(first)
  site.status = 204
  await visitor.delivered(second)
  expect(names()).toEqual(['early'])
  await visitor.delivered(await visitor.newTab('/c'))
  expect(names()).toEqual(['early', 'late'])
})

test('a tab writes its open segment again when another has removed it', async () => {
  const [first, second] = await openTwo()
  // Until it has sent what it took over, the second tab may remove the segment by itself.
  await visitor.delivered(second)
  await settle(second, first)
  await call(first, 'track', 'mine')
  await settle(first, second)
  const key = await second.evaluate(() => {
    const key = Object.keys(localStorage).find((each) => localStorage[each].includes('mine'))!
    localStorage.removeItem(key)
    return key
  })
  await second.waitForFunction((key) => localStorage[key]?.includes('mine'), key)
})

test('a kill ends the visit and the session just after the last event, under the user of that time', async () => {
  const start = 1_800_000_000_000
  await setTime(visitor.context, start)
  const page = await visitor.open('', '', '/a')
  await call(page, 'identify', 'u1')
  await setTime(visitor.context, start + 4000)
  await call(page, 'track', 'last')
  await kill(page)
  await setTime(visitor.context, start + 9000)
  const events = await visitor.delivered(await visitor.newTab('/b'))

  const closed = { path: 'a', userId: 'u1', sessionId: events[0].sessionId, time: start + 4001, durationMs: 4001 }
  expect(recovered()).toMatchObject([
    { type: 'page_leave', ...closed },
    { type: 'app_hide', ...closed },
  ])
  expect([distinct('sessionId'), distinct('deviceId'), events.at(-1)!.userId]).toEqual([2, 1, 'u1'])
})

test('the kill of one tab does not end the session of another', async () => {
  const [first, second] = await openTwo()
  await kill(second)
  for (const page of [await visitor.newTab('/c'), first]) await visitor.delivered(page)
  expect([summary(recovered()), distinct('sessionId')]).toEqual([['page_leave b', 'app_hide b'], 1])
})

test('a tab that is only being read keeps the session open, and without locks is not taken for killed', async () => {
  await visitor.context.addInitScript(NO_LOCKS)
  await visitor.context.clock.install()
  const first = await visitor.open('', '', '/a')
  for (let third = 0; third < 3; third++) {
    await first.mouse.move(10, 10 + third)
    await first.clock.fastForward(HOUR_MS / 3)
  }
  await visitor.delivered(first)
  await visitor.delivered(await visitor.newTab('/b'))
  expect([recovered(), distinct('sessionId')]).toEqual([[], 1])
})

test('without locks, a kill is recovered by a launch a minute later', async () => {
  await visitor.context.addInitScript(NO_LOCKS)
  await kill(await visitor.open('', '', '/a'))
  await setTime(visitor.context, Date.now() + 61_000)
  await visitor.delivered(await visitor.newTab('/b'))
  expect([summary(recovered()), distinct('sessionId')]).toEqual([['page_leave a', 'app_hide a'], 2])
})

test('a tab that was hidden for an hour joins the session that another has kept', async () => {
  const first = await visitor.open('', '', '/a')
  await setHidden(first, true)
  await setTime(visitor.context, Date.now() + HOUR_MS)
  const second = await visitor.newTab('/b')
  await visitor.delivered(second)
  await settle(second, first)
  await setHidden(first, false)
  const [before, inSecond, after] = await visitor
    .delivered(first, 'page_view')
    .then((views) =>
      [views[0], views.find(({ path }) => path === 'b')!, views.findLast(({ path }) => path === 'a')!].map(
        (view) => view.sessionId,
      ),
    )
  expect([after === inSecond, after === before]).toEqual([true, false])
})

test('a login and a logout in one tab hold in the other, whose common props stay its own', async () => {
  const [first, second] = await openTwo()
  await call(second, 'setCommonProps', { tab: 2 })
  await call(first, 'identify', 'u1', { tier: 'gold' })
  await settle(first, second)
  await call(second, 'track', 'in')
  await call(first, 'resetIdentity')
  await settle(first, second)
  await call(second, 'track', 'out')
  expect((await visitor.delivered(second, 'custom')).map(({ userId, props }) => [userId, props])).toEqual([
    ['u1', { tier: 'gold', tab: 2 }],
    [undefined, { tab: 2 }],
  ])
})

test("the counts of drops are the device's, across tabs", async () => {
  const [first, second] = await openTwo()
  for (const [writer, other] of [
    [first, second],
    [second, first],
    [first, second],
  ]) {
    await call(writer, 'track', '')
    await settle(writer, other)
  }
  for (const page of [first, second]) expect((await call(page, 'stats')).dropped).toEqual({ invalid: 3 })
})

describe('consent', () => {
  test('two tabs that waited for it are one device', async () => {
    const [first, second] = await openTwo(`consent: 'pending'`)
    await call(first, 'setConsent', 'granted')
    await settle(first, second)
    await call(second, 'setConsent', 'granted')
    for (const page of [first, second]) await visitor.delivered(page)
    expect([visitor.site.events('page_view').length, distinct('deviceId'), distinct('sessionId')]).toEqual([2, 1, 1])
  })

  test('a denial in one tab silences the other, and nothing stays', async () => {
    const [first, second] = await openTwo()
    await visitor.delivered(second)
    await call(first, 'setConsent', 'denied')
    await settle(first, second)
    const { length } = visitor.site.received
    await call(second, 'track', 'after')
    await call(second, 'flush')
    await second.goto(`${visitor.site.url}/away?status=200`)
    for (const page of [first, second]) await eventually(async () => expect(await storedKeys(page)).toEqual([]))
    expect(visitor.site.received).toHaveLength(length)
  })

  test('a denial reaches a page that was in the back-forward cache', async () => {
    const page = await visitor.open('<script>window.loadedAt = Math.random()</script>', '', '/a')
    const loadedAt = await page.evaluate('loadedAt')
    await page.goto(`${visitor.site.url}/privacy`)
    await visitor.delivered(page)
    await call(page, 'setConsent', 'denied')
    await page.evaluate(() => history.back())
    await eventually(async () => expect(await page.evaluate('loadedAt')).toBe(loadedAt))
    await eventually(async () => expect([await storedKeys(page), (await call(page, 'stats')).queued]).toEqual([[], 0]))
    await call(page, 'track', 'after')
    expect(summary(await visitor.delivered(page, 'page_view'))).toEqual(['page_view a', 'page_view privacy'])
    expect(names()).toEqual([])
  })

  test('consent after a denial starts as a new device', async () => {
    const page = await visitor.open()
    await call(page, 'identify', 'u1')
    const [before] = await visitor.delivered(page)
    await call(page, 'setConsent', 'denied')
    await call(page, 'setConsent', 'granted')
    await call(page, 'track', 'again')
    const [after] = await visitor.delivered(page, 'custom')
    expect([after.deviceId === before.deviceId, after.userId]).toEqual([false, undefined])
  })
})
