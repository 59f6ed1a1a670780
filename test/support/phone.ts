import { randomUUID } from 'node:crypto'
import { join } from 'node:path'
import type { Browser, Locator, Page } from 'playwright-core'
import { openSession } from '../../preview/src/driver/session'
import type { Entrance } from '../../preview/src/host/device'
import { startServer, type Server } from '../../preview/src/server/server'
import type { ShareTarget } from '../../preview/src/types'
import type { TrackedEvent } from '../../src/protocol/event'
import { useBrowser } from './browser'
import { startCollector, type Collector } from './collector'

/** Under load, a request to the collector may take longer than the driver would wait by default. */
const SETTLE_LIMIT_MS = 50_000

export interface LaunchOptions extends Entrance {
  /** What storage holds at first, beside the collector's URL under `collector`. */
  storage?: Record<string, unknown>
  hasReadOnlyConstructors?: boolean
}

export type TestPhone = Awaited<ReturnType<typeof openPhone>>

async function openPhone(browser: Browser, url: string, collector: Collector, options: LaunchOptions) {
  // Tells this phone's events from those of the others that share the collector.
  const model = randomUUID()
  const session = await openSession(browser, url, {
    model,
    storage: { collector: collector.url, ...options.storage },
    hasReadOnlyConstructors: options.hasReadOnlyConstructors,
    settleLimitMs: SETTLE_LIMIT_MS,
  })
  const { page, ask, act, settle, wait, startTime } = session
  /** What the app wrote with `console.warn` and `console.error`, and what it left uncaught. */
  const complaints: string[] = []
  page.on('pageerror', (error) => complaints.push(error.message))
  page.on('console', (message) => {
    const isNetworkLog = /^Failed to load resource|Content Security Policy/.test(message.text())
    if (/^(warning|error)$/.test(message.type()) && !isNetworkLog) complaints.push(message.text())
  })

  const settled = async (action: Promise<unknown>) => void (await action, await settle())
  const find = (selector: string): Locator => page.frameLocator('iframe').locator('.webview.top').locator(selector)
  async function middleOf(selector: string) {
    const box = (await find(selector).first().boundingBox())!
    return { x: box.x + box.width / 2, y: box.y + box.height / 2 }
  }

  /** Every event of this phone that the collector has, oldest first. */
  const stored = async (): Promise<TrackedEvent[]> =>
    (await collector.events()).filter((event) => event.device.model === model).reverse()

  return {
    page,
    collector,
    complaints,
    find,
    stored,
    startTime,
    settle,
    wait,

    /** Starts the app, or brings it back to the front: through a link, if there is a `url`. */
    open: ({ url, scene }: Entrance = {}) => act((phone, entrance) => phone.open(entrance), { url, scene }),
    background: () => act((phone) => phone.background()),
    kill: () => act((phone) => phone.kill()),
    setOnline: (isOnline: boolean) => act((phone, value) => phone.setOnline(value), isOnline),
    warnOfMemory: () => act(({ process }) => process!.warnOfMemory()),
    share: (target: ShareTarget = 'friend') => act(({ process }, to) => process!.share(to), target),
    back: () => settled(page.getByRole('button', { name: 'Go back' }).click()),
    tapTab: (name: string) => settled(page.getByRole('tab', { name }).click()),

    /** Takes a Playwright selector. An id is `[wx-id=name]`, and a tag is `wx-view` or `wx-van-button`. */
    tap: (selector: string) => settled(find(selector).first().click({ force: true })),
    async longPress(selector: string) {
      await find(selector).first().scrollIntoViewIfNeeded()
      await session.longPress(await middleOf(selector))
    },
    async submit(selector: string, text: string) {
      await find(selector).locator('input').fill(text)
      await settled(page.keyboard.press('Enter'))
    },
    /** Drags a finger from the middle of an element. The content moves with it. */
    drag: async (selector: string, { x = 0, y = 0 }) => session.drag(await middleOf(selector), { x, y }),
    /** Scrolls whatever holds an element, until the element is in the middle. */
    scrollTo: (selector: string) =>
      settled(
        find(selector)
          .first()
          .evaluate((node) => node.scrollIntoView({ block: 'center', inline: 'center' })),
      ),

    /** Evaluates an expression among the mini-program's globals: `wx`, `getApp`, `getCurrentPages`. */
    async run(expression: string): Promise<any> {
      const json = await page.frames()[1].evaluate<string>(`(async () => JSON.stringify([await (${expression})]))()`)
      await settle()
      return JSON.parse(json)[0]
    },
    shares: async () =>
      JSON.parse(await ask(({ journal }) => JSON.stringify(journal.shares))) as { target: ShareTarget; content: any }[],
    shareTargets: () => ask(({ chrome }) => chrome!.shareTargets),
    observerCount: () => ask(({ process }) => process!.observerCount()),

    /** Sends the app to the background, where it sends all that it has, and gives the phone's events. */
    async finish(): Promise<TrackedEvent[]> {
      await act((phone) => phone.background())
      return stored()
    },
  }
}

/**
 * Runs a WeChat mini-program on tapmark-preview's host, with a real collector: its own, or a `shared` one.
 * `folder` is relative to the project's root.
 * The result launches the app on a new phone, whose clock moves only in `wait`, and which is gone when the test ends.
 */
export function usePhones(folder: string, browser: () => Browser = useBrowser(), shared?: () => Collector) {
  const pages: Page[] = []
  let collector: Collector
  let server: Server

  beforeAll(async () => {
    collector = shared?.() ?? (await startCollector())
    server = await startServer({ folder: join(__dirname, '../..', folder), allow: [collector.url] })
  })
  afterEach(() => Promise.all(pages.splice(0).map((page) => page.close())))
  afterAll(() => Promise.all([server?.close(), shared || collector?.stop()]))

  return async function launch(options: LaunchOptions = {}): Promise<TestPhone> {
    const phone = await openPhone(browser(), server.url, collector, options)
    pages.push(phone.page)
    await phone.open(options)
    return phone
  }
}
