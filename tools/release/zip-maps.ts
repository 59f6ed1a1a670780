// A zip is read in memory, one map at a time, and nothing of it is written to disk.
import { on } from 'node:events'
import { buffer } from 'node:stream/consumers'
import { promisify } from 'node:util'
import crc32 from 'crc-32'
import yauzl from 'yauzl'
import { shortPath } from '../check/print'
import { quote } from '../finding'
import { Failure } from './failure'
import { isScriptMap, nameMaps, type MapFile } from './map-file'

const MAX_ENTRIES = 20_000

/** The library would refuse the leading slash that WeChat's command-line tool writes. */
const OPTIONS = { autoClose: false, decodeStrings: false, validateEntrySizes: true }

function pathOf(entry: yauzl.Entry): string {
  return String(entry.fileName)
    .replaceAll('\\', '/')
    .replace(/\/+/g, '/')
    .replace(/^(\.?\/)+/, '')
}

async function listEntries(zip: yauzl.ZipFile): Promise<yauzl.Entry[]> {
  if (zip.entryCount > MAX_ENTRIES) throw new Error(`it has over ${MAX_ENTRIES} entries`)
  const entries: yauzl.Entry[] = []
  if (!zip.entryCount) return entries
  const listing = on(zip, 'entry')
  zip.readEntry()
  for await (const [entry] of listing) {
    if (pathOf(entry).split('/').includes('..')) throw new Error(`${quote(pathOf(entry))} leads out of it`)
    if (entry.isEncrypted()) throw new Error('it has a password. Unpack it, and give --maps the folder.')
    if (entries.push(entry) === zip.entryCount) break
    zip.readEntry()
  }
  return entries
}

/** An entry's stated size is held to the limits before it is read, and reading fails as soon as it is passed. */
export async function readZipMaps(file: string, platform = ''): Promise<MapFile[]> {
  function fail(error: Error): never {
    throw new Failure(`${shortPath(file)} cannot be read as a zip: ${error.message}`)
  }

  const open = promisify<string, yauzl.Options, yauzl.ZipFile>(yauzl.open)
  const zip = await open(file, { ...OPTIONS, lazyEntries: true }).catch((error: Error) =>
    fail(new Error(`--maps takes a whole zip, or a folder of maps. ${error.message}`)),
  )
  const openEntry = promisify<yauzl.Entry, NodeJS.ReadableStream>(zip.openReadStream.bind(zip))

  /** The library does not look at checksums. */
  async function read(entry: yauzl.Entry): Promise<Buffer> {
    const content = await buffer(await openEntry(entry))
    if (crc32.buf(content) >>> 0 !== entry.crc32) throw new Error(`${quote(pathOf(entry))} is damaged`)
    return content
  }

  const entries = await listEntries(zip).catch(fail)
  const maps = entries
    .filter((entry) => isScriptMap(pathOf(entry)))
    .map((entry) => ({
      path: pathOf(entry),
      bytes: entry.uncompressedSize,
      origin: `${quote(pathOf(entry))} in ${shortPath(file)}`,
      read: () => read(entry).catch(fail),
    }))
  return nameMaps(maps, platform)
}
