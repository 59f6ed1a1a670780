import type { FastifyInstance } from 'fastify'
import pLimit from 'p-limit'
import { FILE_KINDS, MAX_MAP_BYTES, type FileKind } from '../../../src/plan/release'
import { PLATFORMS } from '../../../src/protocol/validate'
import { Refusal } from '../errors'
import { readChoice, readParameters, readText, type Parameters, type QueryString } from '../parameters'
import { saveFile, type FileName } from '../pushed/files'
import { unpack } from '../pushed/unpack'
import type { Store } from '../store/store'
import { takeRawBodies } from './raw-bodies'

const PARAMETERS = ['appId', 'appVersion', 'kind', 'name', 'platform']
const MAX_NAME_CHARS = 1_024

function readName(parameters: Parameters, name: string): string {
  const text = readText(parameters, name)
  if (text && text.length <= MAX_NAME_CHARS) return text
  throw new Refusal(400, `This needs the parameter ${name}, of at most ${MAX_NAME_CHARS} characters`)
}

function readFileName(query: QueryString): FileName & { kind: FileKind } {
  const parameters = readParameters(query, PARAMETERS)
  const kind = readChoice(parameters, 'kind', FILE_KINDS)
  const ofVersion = { app_id: readName(parameters, 'appId'), app_version: readName(parameters, 'appVersion'), kind }
  if (kind === 'plan') return { ...ofVersion, platform: '', name: '' }
  const platform = readText(parameters, 'platform') ? readChoice(parameters, 'platform', PLATFORMS) : ''
  return { ...ofVersion, platform, name: readName(parameters, 'name') }
}

/** `api` is behind the token, which has checked `appId`. An empty `allowApp` allows every app. */
export function pushRoute(api: FastifyInstance, store: Store, allowApp: string[]): void {
  // One at a time bounds the memory for unpacking, and keeps two pushes from passing a version's limits together.
  const inTurn = pLimit(1)
  takeRawBodies(api)
  api.post<{ Querystring: QueryString; Body: Buffer | undefined }>(
    '/push',
    { config: { needs: 'push' }, bodyLimit: MAX_MAP_BYTES },
    async ({ query, body = Buffer.alloc(0) }) => {
      const file = readFileName(query)
      if (allowApp.length && !allowApp.includes(file.app_id)) {
        throw new Refusal(403, `The app ${JSON.stringify(file.app_id)} is not on the allow-list`)
      }
      return { isChanged: await inTurn(async () => saveFile(store, file, await unpack(file.kind, body))) }
    },
  )
}
