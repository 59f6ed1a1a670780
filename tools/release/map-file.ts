import type { FileKind } from '../../src/plan/release'

export interface MapFile {
  kind: Exclude<FileKind, 'plan'>
  /** The path of the script that it is the map of, from the root of the build or the zip. */
  name: string
  /** '' for any. */
  platform: string
  bytes: number
  /** For messages. */
  origin: string
  read(): Promise<Buffer>
}

/** WeChat's console names its maps `app-service.map.map`, and its command-line tool `app-service.js.map`. */
const MAP_ENDING = /\.(map|[cm]?js)\.map$/
const WECHAT_FOLDER = /^(.*\/)?(?=__(APP|FULL)__\/)/
/** What macOS adds to a zip, and to a disk that is not its own. */
const MAC_LITTER = /(^|\/)(__MACOSX\/|\._)/

export const isScriptMap = (path: string): boolean => MAP_ENDING.test(path) && !MAC_LITTER.test(path)

const scriptOf = (path: string): string =>
  path.replace(MAP_ENDING, (_, ending) => (ending === 'map' ? '.js' : `.${ending}`))

/** Names the maps of one folder or zip. WeChat's are told by their folders, which may lie inside another. */
export function nameMaps(
  maps: (Omit<MapFile, 'kind' | 'name' | 'platform'> & { path: string })[],
  platform: string,
): MapFile[] {
  const root = maps.map(({ path }) => WECHAT_FOLDER.exec(path)?.[0]).find((each) => each !== undefined)
  return maps.map(({ path, ...map }) =>
    root !== undefined && path.startsWith(root)
      ? { ...map, kind: 'wechat-map', name: scriptOf(path.slice(root.length)), platform: 'wechat' }
      : { ...map, kind: 'map', name: scriptOf(path), platform },
  )
}
