import type { Page } from 'playwright-core'
import { useManualClock } from '../support/manual-clock'
import { trackedHtml } from './site'
import { call, setHidden, useVisitor } from './tab'

const visitor = useVisitor()
const GAP = '<div style="height: 1000px"></div>'
const box = (attributes = '', height = 100) =>
  `<div data-track="box" ${attributes} style="height: ${height}px">Box</div>`
const rows = (count: number, from = 0) =>
  Array.from({ length: count }, (_, index) => box(`data-track-row="${from + index}"`)).join('')

/** The screen is 600 px high. Time passes only in `wait`; layout, scrolling and the observers are the browser's own. */
async function open(body: string, exposure: unknown = true) {
  const elements = { box: { eleSn: 7, exposure }, plain: { eleSn: 8 } }
  const plan = { '/': { pageSn: 1, elements }, '/next': { pageSn: 2 } }
  visitor.site.html = trackedHtml(body, `plugins: [Tapmark.exposure()], trackingConf: ${JSON.stringify(plan)}`)
  const page: Page = await visitor.context.newPage()
  const clock = await useManualClock(page)
  await page.goto(visitor.site.url)
  async function settle(): Promise<void> {
    await clock.settle()
    await page.evaluate(() => new Promise((resolve) => setTimeout(resolve, 60)))
  }
  await settle()
  return {
    page,
    wait: clock.wait,
    run: async (script: string) => void (await page.evaluate(`void (${script})`), await settle()),
    async wheel(deltaY: number, scroller = 'document.scrollingElement') {
      const target = (await page.evaluate<number>(`${scroller}.scrollTop`)) + deltaY
      await page.mouse.move(200, 100)
      await page.mouse.wheel(0, deltaY)
      await page.waitForFunction(`${scroller}.scrollTop === ${target}`)
      await settle()
    },
    seen: () => visitor.delivered(page, 'exposure'),
    seenRows: async () => (await visitor.delivered(page, 'exposure')).map(({ props }) => Number(props.row)),
  }
}

test('an element counts once half of it has been in sight for a second, and once in a view', async () => {
  const { wheel, wait, seen } = await open(GAP + box('data-track-sku="A1"') + '<p data-track="plain">Plain</p>' + GAP)
  await wheel(440)
  await wait(5000)
  await wheel(20)
  await wait(999)
  expect(await seen()).toEqual([])
  await wait(1)
  for (const deltaY of [-400, 600]) await wheel(deltaY)
  await wait(2000)
  expect(await seen()).toMatchObject([{ element: 'box', eleSn: 7, pageSn: 1, props: { sku: 'A1' } }])
})

test.each([
  ['scrolling away', 'scrollTo(0, 400)', 'scrollTo(0, 0)'],
  ['display: none', "b.style.display = 'none'", "b.style.display = ''"],
  ['visibility: hidden', "pane.style.visibility = 'hidden'", "pane.style.visibility = ''"],
  ['opacity: 0', 'pane.style.opacity = 0', 'pane.style.opacity = 1'],
  ['removal', '(window.kept = pane).remove()', 'document.body.prepend(kept)'],
  ['navigation', "history.pushState({}, '', '/next')", "history.pushState({}, '', '/')"],
])('%s cancels the dwell, which then starts afresh', async (_, cancel, restore) => {
  const { run, wait, seen } = await open(`<div id="pane">${box('id="b"')}</div>${GAP}`)
  await wait(900)
  await run(cancel)
  await wait(2000)
  await run(restore)
  await wait(900)
  expect(await seen()).toEqual([])
  await wait(100)
  expect(await seen()).toHaveLength(1)
})

test('nothing counts in a hidden tab, and each view counts afresh', async () => {
  const { page, run, wait, seen } = await open(box())
  const counts = []
  for (const hidden of [true, false, true, false]) {
    await setHidden(page, hidden)
    await run('0')
    await wait(1000)
    counts.push((await seen()).length)
  }
  expect(counts).toEqual([0, 1, 1, 2])
})

test('an element taller than the screen counts when it fills half of it', async () => {
  const { wheel, wait, seen } = await open(GAP + box('', 5000))
  await wheel(500)
  await wait(1000)
  expect(await seen()).toEqual([])
  await wheel(600)
  await wait(1000)
  expect(await seen()).toHaveLength(1)
})

test('repeat counts each sighting, and timed reports its length as it ends', async () => {
  const { wheel, wait, seen } = await open(box() + GAP, { repeat: true, timed: true, dwellMs: 200 })
  for (const durationMs of [1500, 150, 700]) {
    await wait(durationMs)
    for (const deltaY of [300, -300]) await wheel(deltaY)
  }
  expect((await seen()).map(({ durationMs }) => durationMs)).toEqual([1500, 700])
})

test('data-exposure asks for an element that the plan only names, with options of its own', async () => {
  const { wait, seen } = await open(`<p data-track="plain" data-exposure='{"dwellMs":300,"ratio":1}'>Plain</p>`)
  await wait(300)
  expect(await seen()).toMatchObject([{ eleSn: 8 }])
})

test('a scrolling box inside another clips its rows', async () => {
  const inner = `<div id="inner" style="height: 400px; overflow: auto">${rows(10)}</div>`
  const { wheel, wait, seenRows } = await open(`<div style="height: 200px; overflow: auto">${inner}</div>`)
  await wait(1000)
  await wheel(500, 'inner')
  await wait(1000)
  expect(await seenRows()).toEqual([0, 1, 5, 6])
})

test('ten appended rows each count once, when seen, and a recycled row counts as its new item', async () => {
  const { run, wheel, wait, seenRows } = await open(`<div id="list">${rows(2)}</div>`)
  await run(`list.insertAdjacentHTML('beforeend', ${JSON.stringify(rows(10, 2))})`)
  await wait(1000)
  expect(await seenRows()).toEqual([0, 1, 2, 3, 4, 5])
  await wheel(600)
  await wait(1000)
  await run('list.lastChild.dataset.trackRow = 99')
  await wait(1000)
  expect(await seenRows()).toEqual([...Array(12).keys(), 99])
})

test('a thousand rows share one observer and no scroll listener, and none is left after the page or after stop', async () => {
  await visitor.context.addInitScript(() => {
    const live = ((window as any).live = new Set())
    const { observe, disconnect } = IntersectionObserver.prototype
    const { addEventListener } = EventTarget.prototype
    IntersectionObserver.prototype.observe = function (target) {
      observe.call(live.add(this) && this, target)
    }
    IntersectionObserver.prototype.disconnect = function () {
      disconnect.call((live.delete(this), this))
    }
    EventTarget.prototype.addEventListener = function (type, ...rest) {
      if (type === 'scroll') live.add(type)
      addEventListener.call(this, type, ...rest)
    }
  })
  const { page, run, wheel, wait, seenRows } = await open(rows(1000))
  await wheel(50_000)
  await wait(1000)
  expect(await seenRows()).toEqual([500, 501, 502, 503, 504, 505])
  const counts = [await page.evaluate('live.size')]
  for (const path of ['/next', '/']) {
    await run(`history.pushState({}, '', '${path}')`)
    counts.push(await page.evaluate('live.size'))
  }
  await call(page, 'stop')
  expect([...counts, await page.evaluate('live.size')]).toEqual([1, 0, 1, 0])
})
