import { FlattenMap, traceSegment, type TraceMap } from '@jridgewell/trace-mapping'
import { sourcePathOf } from '../../../src/plan/release'
import { hash53 } from '../store/hash'
import type { Frame } from './contract'
import { createFunctionNamer } from './function-names'

const LINES_AROUND = 3
const MAX_SHOWN_CHARS = 200
/** A longer line is minified code, which would tell a reader nothing. */
const MAX_SOURCE_LINE_CHARS = 1_000
/** A frame is at a token. One this far past the last that the map knows is of another script with the same name. */
const MAX_COLUMNS_PAST = 2_000
const LIBRARY_FILE = /(^|\/)(node_modules|miniprogram_npm|@dcloudio)\/|^webpack\//
/** A package that brings its own map has paths that lead out of webpack's project, as Taro's do. */
const OUTSIDE_PROJECT = /^webpack:\/\/(@[^/]*\/)?[^/]*\/\.\.[/_]/

export interface Origin {
  frame: Frame
  /** Tells whether two maps lead to one source. It is unset where the map lacks the source. */
  sourceKey?: number
}

/**
 * Taro's webpack build writes a path with underscores for slashes. `tapmark push` mends those of the project's files,
 * and for the rest this is a guess.
 */
function unflatten(path: string): string {
  return /^\.\.?_[^/]*$/.test(path) ? path.replace(/(?<!node)_/g, '/').replace(/^\.+\//, '') : path
}

function linesAround(lines: string[], line: number): Frame['source'] {
  if (line > lines.length || lines[line - 1].length > MAX_SOURCE_LINE_CHARS) return undefined
  const firstLine = Math.max(line - LINES_AROUND, 1)
  const shown = lines.slice(firstLine - 1, line + LINES_AROUND)
  return { firstLine, lines: shown.map((text) => text.slice(0, MAX_SHOWN_CHARS)) }
}

function openSource(map: TraceMap, index: number): (line: number, column: number) => Origin {
  const source = map.sources[index] ?? ''
  const file = unflatten(sourcePathOf(source))
  const isLibrary = LIBRARY_FILE.test(file) || OUTSIDE_PROJECT.test(source) || !!map.ignoreList?.includes?.(index)
  const content = isLibrary ? undefined : map.sourcesContent?.[index]
  const lines = content ? content.split(/\r\n?|\n/) : []
  const nameAt = createFunctionNamer(file, content ?? '')
  const sourceKey = content ? hash53(content) : undefined
  return (line, column) => {
    const found = { file, line, column, function: nameAt(line, column - 1), source: linesAround(lines, line) }
    return { frame: { ...found, isResolved: true, isLibrary }, sourceKey }
  }
}

/** Returns the function that finds where a position came from. A stack's columns start at 1, and a map's at 0. */
export function openSourceMap(text: string): (line: number, column: number) => Origin | undefined {
  const map = new FlattenMap(text)
  const sources = new Map<number, ReturnType<typeof openSource>>()
  return (line, column) => {
    const segment = line > 0 && traceSegment(map, line - 1, Math.max(column - 1, 0))
    if (!segment || segment.length === 1) return undefined
    const [start, index, sourceLine, sourceColumn] = segment
    if (!map.sources[index] || sourceLine < 0 || column - start > MAX_COLUMNS_PAST) return undefined
    if (!sources.has(index)) sources.set(index, openSource(map, index))
    return sources.get(index)!(sourceLine + 1, sourceColumn + 1)
  }
}
