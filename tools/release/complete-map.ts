// Two things that a map may lack, and only the project knows. Taro's webpack build names a source
// `._src_pages_my_order.tsx`, and uni-app leaves out the source's text.
import { readdirSync, realpathSync, statSync } from 'node:fs'
import { join, sep } from 'node:path'
import { MAX_MAP_BYTES, sourcePathOf, type FileKind } from '../../src/plan/release'
import { InputError, isFile, readText } from '../source/text'

const FLATTENED = /^(webpack:\/\/.*\/)\._(?!node_modules_)([^/]+)$/
const SOURCE_FILE = /\.([cm]?[jt]sx?|n?vue|mpx|ux)$/

/** The path in `folder` that reads as `flat` once its slashes are underscores. */
function unflatten(folder: string, flat: string): string | undefined {
  if (!statSync(folder, { throwIfNoEntry: false })?.isDirectory()) return undefined
  if (isFile(join(folder, flat))) return flat
  for (const name of readdirSync(folder).filter((each) => flat.startsWith(`${each}_`))) {
    const rest = unflatten(join(folder, name), flat.slice(name.length + 1))
    if (rest) return `${name}/${rest}`
  }
  return undefined
}

function withTrueName(root: string, source: unknown): unknown {
  const [, prefix, flat] = FLATTENED.exec(`${source}`) ?? []
  const path = flat && unflatten(root, flat.replace(/\?.*/, ''))
  return path ? prefix + path : source
}

/** A map could name any file, so only the project's own code is read. */
function readSource(root: string, source: unknown): string | null {
  const path = sourcePathOf(`${source}`)
  if (!SOURCE_FILE.test(path) || /(^|\/)(\.|node_modules\/)/.test(path)) return null
  const file = [root, join(root, 'src')].map((folder) => join(folder, path)).find(isFile)
  try {
    return file && realpathSync(file).startsWith(realpathSync(root) + sep) ? readText(file) : null
  } catch (error) {
    if (error instanceof InputError) return null
    throw error
  }
}

function parseJson(content: Buffer): Record<string, unknown> {
  try {
    return Object(JSON.parse(new TextDecoder().decode(content)))
  } catch {
    return {}
  }
}

/** What is no map is passed on as it is, for the collector to say why. */
export function completeMap(root: string, kind: FileKind, content: Buffer): Buffer {
  const map = parseJson(content)
  if (!Array.isArray(map.sources)) return content
  const sources = map.sources.map((source) => withTrueName(root, source))
  // WeChat's sources may be built files, which have the names of the project's and other text.
  const sourcesContent =
    map.sourcesContent ?? sources.map((source) => (kind === 'map' ? readSource(root, source) : null))
  const completed = Buffer.from(JSON.stringify({ ...map, sources, sourcesContent }))
  return completed.length <= MAX_MAP_BYTES ? completed : content
}
