// Which of a version's maps belongs to the file that a frame names. A wrong line is worse than none.
import type { FileKind } from '../../../src/plan/release'
import type { PushedFile } from '../pushed/files'

/** On a phone, WeChat runs files of its own making, whose positions only its own maps know. */
const WECHAT_FILE = /^https?:\/\/usr\/+/
/** WeChat's zip has a folder for the main package, and one for the whole app, which phones without subpackages run. */
const WECHAT_FOLDERS = ['__APP__/', '', '__FULL__/']

export interface MapFinder {
  ofFrame(file: string): PushedFile | undefined
  /** The bundler's map of a file that one of WeChat's maps leads to. */
  ofBuiltFile(path: string): PushedFile | undefined
}

function pathOf(url: string): string {
  const path = url.replace(/[?#].*/, '')
  try {
    return decodeURI(path)
  } catch {
    return path
  }
}

/** `files` are one version's. Those pushed for `platform` come before those pushed for any. */
export function createMapFinder(files: PushedFile[], platform: string): MapFinder {
  const byName = new Map(files.map((file) => [`${file.platform} ${file.kind} ${file.name}`, file]))

  function first(kind: FileKind, names: string[]): PushedFile | undefined {
    const keys = [platform, ''].flatMap((each) => names.map((name) => `${each} ${kind} ${name}`))
    return keys.map((key) => byName.get(key)).find(Boolean)
  }

  return {
    ofFrame(file) {
      const path = pathOf(file)
      if (WECHAT_FILE.test(path)) {
        return first(
          'wechat-map',
          WECHAT_FOLDERS.map((folder) => folder + path.replace(WECHAT_FILE, '')),
        )
      }
      // A site may serve its build under any folder, so this takes the longest end of the path that has a map.
      const segments = path.split('/')
      return first(
        'map',
        segments.map((_, index) => segments.slice(index).join('/')),
      )
    },
    ofBuiltFile: (path) => first('map', [path]),
  }
}
