// Opens the dashboard in a browser and reads it as a person would.
import { readFileSync } from 'node:fs'
import type { BrowserContext, BrowserContextOptions, Locator, Page } from 'playwright-core'
import { useBrowser } from '../../../test/support/browser'
import type { Collector } from '../../../test/support/collector'

const TIMEOUT_MS = 40_000
const POLL_MS = 50

interface OpenOptions extends BrowserContextOptions {
  isSignedOut?: boolean
}

/**
 * After each test, its pages are closed. It fails if one of them threw, was blocked by the content security policy,
 * opened an alert or asked another host for anything.
 */
export function useDashboard(): (
  collector: Collector,
  query?: string | Record<string, string>,
  options?: OpenOptions,
) => Promise<Page> {
  const browser = useBrowser()
  const contexts: BrowserContext[] = []
  const faults: string[] = []
  jest.setTimeout(4 * TIMEOUT_MS)

  afterEach(async () => {
    await Promise.all(contexts.splice(0).map((context) => context.close()))
    expect(faults.splice(0)).toEqual([])
  })

  return async ({ url, token }, query = {}, { isSignedOut, ...options } = {}) => {
    // The browser is far from the collector's zone, so that a day cut by the wrong clock would show.
    const context = await browser().newContext({ locale: 'en-US', timezoneId: 'America/Los_Angeles', ...options })
    contexts.push(context)
    context.setDefaultTimeout(TIMEOUT_MS)
    const page = await context.newPage()
    page.on('pageerror', (error) => faults.push(error.message))
    page.on('dialog', (dialog) => faults.push(`alert: ${dialog.message()}`))
    page.on('request', (request) => request.url().startsWith(url) || faults.push(`request: ${request.url()}`))
    page.on('console', (message) => /Content.Security.Policy/i.test(message.text()) && faults.push(message.text()))
    await page.goto(`${url}/?${new URLSearchParams(query)}${isSignedOut ? '' : `#token=${encodeURIComponent(token)}`}`)
    return page
  }
}

/** Waits until what is read equals what is expected, and fails with the difference if it never does. */
export async function shows(read: () => Promise<unknown>, expected: unknown): Promise<void> {
  for (const deadline = Date.now() + TIMEOUT_MS; ; await new Promise((resolve) => setTimeout(resolve, POLL_MS))) {
    try {
      return expect(await read()).toEqual(expected)
    } catch (error) {
      if (Date.now() > deadline) throw error
    }
  }
}

export function textsOf(items: Locator): () => Promise<string[]> {
  return async () => (await items.allInnerTexts()).map((text) => text.replace(/\s+/g, ' ').trim())
}

/** Each row of a table, with `|` between its cells. */
export function rowsOf(page: Page, name: string): () => Promise<string[]> {
  return () =>
    page
      .getByRole('grid', { name, exact: true })
      .locator('tbody tr')
      .evaluateAll((rows: HTMLTableRowElement[]) =>
        rows.map((row) => [...row.cells].map((cell) => cell.textContent!.trim()).join(' | ')),
      )
}

/** PV, UV, sessions and stay. */
export function totalsOf(page: Page): () => Promise<string[]> {
  return textsOf(page.locator('.total:nth-child(-n + 4) .total-figure'))
}

export const PHONE = { viewport: { width: 375, height: 740 } }

/** Whether its whole width shows, with no scrolling sideways, in the box of that selector. */
export function fitsIn(item: Locator, selector: string): () => Promise<boolean> {
  return () =>
    item.evaluate((element, outer) => {
      const contents = document.createRange()
      contents.selectNodeContents(element)
      const [own, box] = [contents.getBoundingClientRect(), element.closest(outer)!.getBoundingClientRect()]
      return own.left >= box.left - 1 && own.right <= box.right + 1
    }, selector)
}

export async function exportCsv(page: Page, table: string): Promise<{ name: string; text: string }> {
  const [download] = await Promise.all([
    page.waitForEvent('download'),
    page.getByRole('button', { name: `Export ${table} as CSV` }).click(),
  ])
  return { name: download.suggestedFilename(), text: readFileSync(await download.path(), 'utf8') }
}

export async function goTo(page: Page, view: string): Promise<void> {
  await page.getByRole('navigation').getByRole('link', { name: view }).click()
}

export async function choose(page: Page, menu: string, option: string): Promise<void> {
  await page.getByRole('button', { name: new RegExp(`${menu}$`) }).click()
  await page.getByRole('option', { name: option, exact: true }).click()
}
