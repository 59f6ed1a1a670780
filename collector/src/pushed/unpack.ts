// Checks a pushed file's size and shape at the door. A map's mappings are decoded only when an error needs them.
import { promisify } from 'node:util'
import { gunzip } from 'node:zlib'
import { z } from 'zod'
import { inMib, MAX_MAP_BYTES, MAX_PLAN_BYTES, type FileKind } from '../../../src/plan/release'
import { hasCode, messageOf, Refusal } from '../errors'
import { PLAN_SHAPE } from './plan'

const GZIP_MAGIC = 0x1f8b
/** A byte-order mark, and the line that some servers put before a map to keep it from being run as a script. */
const PREAMBLE = /^\ufeff?(\)]}'.*\n)?/

const texts = z.array(z.string().nullable())
const FLAT_MAP_SHAPE = z.object({
  mappings: z.string().regex(/^[A-Za-z0-9+/,;]*$/, 'it has characters that no mapping has'),
  sources: texts,
  sourcesContent: texts.nullish(),
})
const SECTIONED_MAP_SHAPE = z.object({
  sections: z.array(z.object({ offset: z.object({ line: z.int(), column: z.int() }), map: FLAT_MAP_SHAPE })),
})

async function inflate(body: Buffer, limit: number): Promise<Buffer> {
  const tooLarge = new Refusal(413, `The file is over the limit of ${inMib(limit)}`)
  if (body.length > limit) throw tooLarge
  if (body.length < 2 || body.readUInt16BE() !== GZIP_MAGIC) return body
  return promisify(gunzip)(body, { maxOutputLength: limit }).catch((error) => {
    throw hasCode(error, 'ERR_BUFFER_TOO_LARGE') ? tooLarge : new Refusal(400, 'The gzip is damaged or cut short')
  })
}

function parseJson(text: string): unknown {
  try {
    return JSON.parse(text)
  } catch (error) {
    throw new Refusal(400, `The file is not JSON: ${messageOf(error)}`)
  }
}

/** The file as plain JSON. `body` is that, or its gzip. */
export async function unpack(kind: FileKind, body: Buffer): Promise<Buffer> {
  const text = (await inflate(body, kind === 'plan' ? MAX_PLAN_BYTES : MAX_MAP_BYTES)).toString().replace(PREAMBLE, '')
  const content = parseJson(text)
  const mapShape = Object.hasOwn(Object(content), 'sections') ? SECTIONED_MAP_SHAPE : FLAT_MAP_SHAPE
  const [fault] = (kind === 'plan' ? PLAN_SHAPE : mapShape).safeParse(content).error?.issues ?? []
  if (!fault) return Buffer.from(text)
  const where = fault.path.length ? `At ${fault.path.join('.')}: ` : ''
  throw new Refusal(400, `The file is not a ${kind === 'plan' ? 'plan' : 'source map'}. ${where}${fault.message}`)
}
