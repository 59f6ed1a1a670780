import { randomUUID } from 'node:crypto'
import rateLimit from '@fastify/rate-limit'
import type { FastifyInstance } from 'fastify'
import { Refusal } from '../errors'
import type { GroupCommit } from '../ingest/group-commit'
import type { Intake } from '../ingest/intake'
import { readPixelQuery } from '../ingest/pixel-query'
import { log } from '../log'
import { originTest } from './origins'
import { takeRawBodies } from './raw-bodies'

const TRANSPARENT_PIXEL = Buffer.from(
  'iVBORw0KGgoAAAANSUhEUgAAAAEAAAABCAYAAAAfFcSJAAAAC0lEQVR42mNgAAIAAAUAAen63NgAAAAASUVORK5CYII=',
  'base64',
)
const PROXY_CURE = 'Unless the proxy sets it, as nginx/proxy.conf does, all clients share one rate limit.'

export interface IngestOptions {
  intake: Intake
  commits: GroupCommit
  /** Empty allows every origin. */
  allowOrigin: string[]
  /** Requests a minute from one address. 0 is no limit. */
  rateLimit: number
  /** How many proxies stand in front, whose X-Forwarded-For is believed. */
  trustProxy: number
}

/** The two routes that need no token. */
export async function ingestRoutes(app: FastifyInstance, options: IngestOptions): Promise<void> {
  const { intake, commits } = options
  const isAllowed = originTest(options.allowOrigin)
  let isProxyUnchecked = options.trustProxy > 0 && options.rateLimit > 0

  // A beacon cannot choose its content type freely, and a 415 would lose its events, so every type is read as JSON.
  takeRawBodies(app)

  // A text/plain POST has no preflight, so leaving out the CORS headers would not keep it from being stored.
  app.addHook('onRequest', ({ headers }, _reply, done) => {
    const { origin } = headers
    if (isProxyUnchecked && !headers['x-forwarded-for']) {
      isProxyUnchecked = false
      log(`warning: A request came without X-Forwarded-For, though --trust-proxy is set. ${PROXY_CURE}`)
    }
    if (origin !== undefined && !isAllowed(origin)) {
      throw new Refusal(403, `The origin ${JSON.stringify(origin)} is not on the allow-list`)
    }
    commits.checkRoom()
    done()
  })

  if (options.rateLimit) {
    await app.register(rateLimit, {
      max: options.rateLimit,
      timeWindow: 60_000,
      addHeadersOnExceeding: { 'x-ratelimit-limit': false, 'x-ratelimit-remaining': false, 'x-ratelimit-reset': false },
      errorResponseBuilder: () =>
        new Refusal(429, `This address is over the limit of ${options.rateLimit} requests a minute`),
    })
  }

  app.post<{ Body: Buffer | undefined }>('/v1/batch', async (request) => {
    const delivery = intake.batch(request.body?.toString() ?? '', Date.now(), request.headers['user-agent'])
    await commits.submit(delivery)
    return { accepted: delivery.accepted, rejected: delivery.rejected }
  })

  app.get('/event.png', { exposeHeadRoute: false }, async (request, reply) => {
    const query = readPixelQuery(request.url)
    await commits.submit(intake.pixel(query, Date.now(), randomUUID, request.headers['user-agent']))
    return reply.type('image/png').header('cache-control', 'no-store, no-cache, max-age=0').send(TRANSPARENT_PIXEL)
  })
}
