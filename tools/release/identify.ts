import { InputError } from '../source/text'
import type { App } from './app'
import { Failure } from './failure'

const FLAGS = { appId: '--app-id', appVersion: '--app-version' }

/** What the app gives `init`, for a flag that was left out. */
export function optionOf(app: App, name: keyof typeof FLAGS): string {
  try {
    const text = app.option(name)
    if (text) return text
  } catch (error) {
    if (!(error instanceof InputError)) throw error
  }
  throw new Failure(`Give ${FLAGS[name]}, as the app's events have it. No init() with a fixed ${name} was found.`)
}
