import { statSync } from 'node:fs'
import { inMib, MAX_MAP_BYTES, MAX_MAPS, MAX_RELEASE_BYTES } from '../../src/plan/release'
import { shortPath } from '../check/print'
import { Failure } from './failure'
import { readFolderMaps } from './folder-maps'
import type { MapFile } from './map-file'
import { readZipMaps } from './zip-maps'

const HOW_TO_GET_MAPS =
  "Turn them on for the build: enableSourceMap and sourceMapType: 'source-map' in Taro, build.sourcemap in Vite, or --sourcemap in uni-app."

async function readMaps(path: string, platform: string | undefined): Promise<MapFile[]> {
  const found = statSync(path, { throwIfNoEntry: false })
  if (!found) throw new Failure(`There is no folder or zip at ${shortPath(path)}.`)
  const maps = found.isDirectory() ? readFolderMaps(path, platform) : await readZipMaps(path, platform)
  if (!maps.length) throw new Failure(`${shortPath(path)} has no file that ends in .js.map. ${HOW_TO_GET_MAPS}`)
  return maps
}

/** The maps in these folders and zips. It fails on any that are past the limits, before one of them is read. */
export async function findMaps(paths: string[], platform: string | undefined): Promise<MapFile[]> {
  const byName = new Map<string, MapFile>()
  for (const path of new Set(paths)) {
    for (const map of await readMaps(path, platform)) {
      const key = `${map.platform} ${map.kind} ${map.name}`
      const twin = byName.get(key)
      if (twin)
        throw new Failure(
          `${twin.origin} and ${map.origin} are maps of one script. Give --maps the one build that is released.`,
        )
      if (map.bytes > MAX_MAP_BYTES) throw new Failure(`${map.origin} is over the limit of ${inMib(MAX_MAP_BYTES)}.`)
      byName.set(key, map)
    }
  }
  const maps = [...byName.values()]
  if (maps.length > MAX_MAPS) throw new Failure(`There are ${maps.length} source maps, over the limit of ${MAX_MAPS}.`)
  if (maps.reduce((sum, { bytes }) => sum + bytes, 0) > MAX_RELEASE_BYTES) {
    throw new Failure(`The source maps are together over the limit of ${inMib(MAX_RELEASE_BYTES)}.`)
  }
  return maps
}
