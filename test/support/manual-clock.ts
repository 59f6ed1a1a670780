import { join } from 'node:path'
import { buildSync } from 'esbuild'
import type { Page } from 'playwright-core'
import type { Clock } from '../../preview/src/host/clock'

const [{ text: CLOCK_MODULE }] = buildSync({
  entryPoints: [join(__dirname, '../../preview/src/host/clock.ts')],
  format: 'iife',
  globalName: 'module',
  write: false,
}).outputFiles

/**
 * Puts a web page on the preview's clock, which makes stays and dwells exact however loaded the machine. Layout,
 * scrolling and frames stay real.
 */
export async function useManualClock(page: Page): Promise<Pick<Clock, 'settle' | 'wait'>> {
  const startTime = Date.now()
  // The clock takes over the window that it runs in, so it is handed the real timer. Nothing tells it whether a timer
  // has changed the page, so it is told that each has.
  await page.addInitScript(`(function (setTimeout) {
    ${CLOCK_MODULE}
    let activity = 0
    const watched = { isBusy: () => false, activity: () => activity++ }
    window.manualClock = module.createClock({ startTime: ${startTime}, settleLimitMs: Infinity }, () => watched)
    manualClock.install(window)
    performance.now = () => Date.now() - ${startTime}
  })(setTimeout)`)

  return {
    settle: () => page.evaluate<void>('manualClock.settle()'),
    wait: (durationMs) => page.evaluate<void>(`manualClock.wait(${durationMs})`),
  }
}
