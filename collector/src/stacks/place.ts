import type { Frame } from './contract'

/** The innermost frame of the app's own, if a map had it. */
export function culpritOf(frames: Frame[]): Frame | undefined {
  const own = frames.find((frame) => !frame.isLibrary)
  return own?.isResolved ? own : undefined
}

/**
 * The same for one line of source on every phone, whose engines disagree on the column. Where the map has the source,
 * it is also the same after lines were added above. A script with no source may be minified, and all on one line.
 */
export function placeOf({ file, line, column, function: name, source }: Frame): string {
  const position = file.endsWith('.js') ? [line, column] : [line]
  return JSON.stringify([file, name, source?.lines[line - source.firstLine].trim() ?? position])
}
