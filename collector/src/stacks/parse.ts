// Reads a stack's text from any engine. Its files need not be URLs, and its first lines may be a host's banner.
import type { Frame } from './contract'

const MAX_FRAMES = 50
const MAX_LINE_CHARS = 1_000

/** V8 writes `at fn (file:1:2)` or `at file:1:2`. JavaScriptCore and Firefox write `fn@file:1:2`, with or without `fn@`. */
const FORMS = [
  /^at (?:async )?(?:(?<name>.*?) \()?(?<file>[^ ].*):(?<line>\d{1,9}):(?<column>\d{1,9})\)?$/,
  /^(?:(?<name>[^@:]*)@)?(?<file>\S*[./]\S*):(?<line>\d{1,9}):(?<column>\d{1,9})$/,
]
/** WeChat's base library, on a phone and in its tools. */
const HOST_FILE = /^https?:\/\/lib\/|\bWA(Service|SubContext)\w*\.js|\/__dev__\//

/** The frames that have a position, innermost first. */
export function parseStack(stack: string): Frame[] {
  return stack
    .split('\n')
    .map((text) => text.trim())
    .filter((text) => text.length <= MAX_LINE_CHARS && /:\d+:\d+\)?$/.test(text))
    .slice(0, MAX_FRAMES)
    .map((text) => FORMS.map((form) => form.exec(text)?.groups).find(Boolean))
    .filter((parts) => !!parts)
    .map(({ name = '', file, line, column }) => ({
      file,
      line: Number(line),
      column: Number(column),
      function: name,
      isResolved: false,
      isLibrary: HOST_FILE.test(file),
    }))
}
