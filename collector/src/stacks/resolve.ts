// Frames are resolved when they are read, so a map that is pushed late mends the errors that came before it.
import { LRUCache } from 'lru-cache'
import pLimit from 'p-limit'
import { messageOf } from '../errors'
import { groupBy } from '../group-by'
import { log } from '../log'
import { listFiles, readFile, type PushedFile } from '../pushed/files'
import { sql } from '../store/sql'
import type { Reader } from '../store/store'
import type { Frame } from './contract'
import { createMapFinder, type MapFinder } from './find-map'
import { parseStack } from './parse'
import type { Origin } from './source-map'

const MAX_KEPT_POSITIONS = 20_000

export interface RawStack {
  appId: string
  appVersion: string
  platform: string
  stack: string
}

interface Position {
  map: PushedFile | undefined
  line: number
  column: number
}

/** A decoded map is many times its size, so only one is open at a time, and what it answered is kept. */
const inTurn = pLimit(1)
const known = new LRUCache<string, { origin?: Origin }>({ max: MAX_KEPT_POSITIONS })

const keyOf = ({ map, line, column }: Position): string => `${map?.digest} ${line} ${column}`

async function traceInMap(store: Reader, map: PushedFile, positions: Position[]): Promise<(Origin | undefined)[]> {
  const kept = positions.map((position) => known.get(keyOf(position)))
  if (kept.every(Boolean)) return kept.map((each) => each!.origin)
  const [text, { openSourceMap }] = await Promise.all([readFile(store, map), import('./source-map')])
  if (!text) return []
  try {
    const trace = openSourceMap(text)
    return positions.map((position) => {
      // A piece of a string keeps the whole of it in memory, and a copy does not.
      const origin = structuredClone(trace(position.line, position.column))
      known.set(keyOf(position), { origin })
      return origin
    })
  } catch (error) {
    log(`warning: The source map of ${JSON.stringify(map.name)} cannot be read: ${messageOf(error)}`)
    return []
  }
}

async function traceAll(store: Reader, positions: Position[]): Promise<(Origin | undefined)[]> {
  const distinct = new Map(positions.filter(({ map }) => map).map((position) => [keyOf(position), position]))
  const found = new Map<string, Origin | undefined>()
  for (const inMap of groupBy(distinct.values(), ({ map }) => map!.digest).values()) {
    const origins = await inTurn(traceInMap, store, inMap[0].map!, inMap)
    inMap.forEach((position, index) => found.set(keyOf(position), origins[index]))
  }
  return positions.map((position) => found.get(keyOf(position)))
}

async function findMaps(store: Reader, stacks: RawStack[]): Promise<MapFinder[]> {
  const distinct = (name: keyof RawStack): string[] => [...new Set(stacks.map((stack) => stack[name]))]
  const files = await listFiles(store, sql`app_id IN ${distinct('appId')} AND app_version IN ${distinct('appVersion')}`)
  const finders = new Map<string, MapFinder>()
  return stacks.map(({ appId, appVersion, platform }) => {
    const key = JSON.stringify([appId, appVersion, platform])
    const isOfVersion = (file: PushedFile): boolean => file.app_id === appId && file.app_version === appVersion
    if (!finders.has(key)) finders.set(key, createMapFinder(files.filter(isOfVersion), platform))
    return finders.get(key)!
  })
}

/** Each stack's frames, innermost first. */
export async function resolveStacks(store: Reader, stacks: RawStack[]): Promise<Frame[][]> {
  if (!stacks.length) return []
  const finders = await findMaps(store, stacks)
  const parsed = stacks.map(({ stack }) => parseStack(stack))
  const steps = parsed.flatMap((frames, index) =>
    frames.map((frame) => ({
      ...frame,
      finder: finders[index],
      map: frame.isLibrary ? undefined : finders[index].ofFrame(frame.file),
    })),
  )
  const outer = await traceAll(store, steps)
  // WeChat's map leads to the bundler's output, unless the upload folded the bundler's map into it.
  const inner = await traceAll(
    store,
    steps.map((step, index) => {
      const built = step.map?.kind === 'wechat-map' ? outer[index]?.frame : undefined
      return { ...step, ...built, map: built && step.finder.ofBuiltFile(built.file) }
    }),
  )
  const origins = outer.map((origin, index) => {
    const isFolded = origin?.sourceKey !== undefined && origin.sourceKey === inner[index]?.sourceKey
    return isFolded ? origin : (inner[index] ?? origin)
  })
  let next = 0
  return parsed.map((frames) => frames.map((frame) => origins[next++]?.frame ?? frame))
}
