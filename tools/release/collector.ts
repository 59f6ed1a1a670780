import { setTimeout as sleep } from 'node:timers/promises'
import { Failure } from './failure'

const TIMEOUT_MS = 120_000
/** Between tries. Both routes can be asked again with no harm. */
const PAUSES_MS = [500, 2_000]
const PASSING_STATUSES = [429, 502, 503]

export interface CollectorOptions {
  endpoint?: string
  token?: string
}

export type Ask = <Answer>(route: string, query: Record<string, string | undefined>, body?: Buffer) => Promise<Answer>

/** Takes what `init` does: the collector's address, with or without the path of its batches. */
function readEndpoint(endpoint: string | undefined): string {
  if (!endpoint) throw new Failure("Give the collector's address with --endpoint, or in TAPMARK_ENDPOINT.")
  const url = URL.canParse(endpoint) ? new URL(endpoint) : undefined
  if (!url || !/^https?:$/.test(url.protocol) || url.username || url.password) {
    throw new Failure('--endpoint must be an address such as https://t.example.com.')
  }
  return url.origin + url.pathname.replace(/(\/v1\/batch)?\/*$/, '')
}

async function fetchPatiently(url: string, request: RequestInit): Promise<Response> {
  const attempt = (): Promise<Response> => fetch(url, { ...request, signal: AbortSignal.timeout(TIMEOUT_MS) })
  for (const pauseMs of PAUSES_MS) {
    const response = await attempt().catch(() => undefined)
    if (response && !PASSING_STATUSES.includes(response.status)) return response
    await response?.body?.cancel()
    await sleep(pauseMs)
  }
  return attempt()
}

function explain({ status, headers }: Response, said: unknown): string {
  if (status === 401) return 'The collector did not accept the token.'
  if (status === 404) return 'There is no such route at that address. Check --endpoint, or upgrade the collector.'
  if (typeof said === 'string') return `The collector answered ${status}: ${said.replace(/\p{Cc}/gu, ' ')}`
  if (status === 413) return "A proxy refused the file's size. Let /api/v1/push take 32 MiB, as nginx/proxy.conf does."
  const target = headers.get('location') && ' It redirects: give --endpoint the final address.'
  return `The answer, with status ${status}, is not a collector's.${target ?? ''}`
}

export function connect({ endpoint, token }: CollectorOptions): Ask {
  const base = readEndpoint(endpoint)
  if (!token)
    throw new Failure('Give a token in TAPMARK_TOKEN, or with --token. `tapmark-collector token create` makes one.')
  if (/[^!-~]/.test(token.trim())) throw new Failure('The token has a character that no token has.')
  const headers = { authorization: `Bearer ${token.trim()}` }

  return async <Answer>(route: string, query: Record<string, string | undefined>, body?: Buffer) => {
    const search = new URLSearchParams(Object.entries(query).filter((pair): pair is [string, string] => !!pair[1]))
    // A redirect would take the token and the app's source to wherever it leads.
    const request: RequestInit = {
      method: body ? 'POST' : 'GET',
      headers,
      body: body && new Uint8Array(body),
      redirect: 'manual',
    }
    const response = await fetchPatiently(`${base}/api/v1/${route}?${search}`, request).catch((error) => {
      const { code, message } = error.cause ?? error
      throw new Failure(`The collector at ${base} did not answer: ${message || code}`)
    })
    const answer = (await response.json().catch(() => undefined)) as (Answer & { error?: unknown }) | undefined
    if (response.ok && answer) return answer
    throw new Failure(explain(response, answer?.error))
  }
}
