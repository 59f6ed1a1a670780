import cors from '@fastify/cors'
import Fastify, { type FastifyError, type FastifyInstance, type FastifyReply, type FastifyRequest } from 'fastify'
import { requireApp } from '../access/access'
import { messageOf, Refusal } from '../errors'
import { MAX_BODY_BYTES } from '../ingest/limits'
import { log } from '../log'
import type { Metrics } from '../metrics'
import { registerReports } from '../reports'
import type { Store } from '../store/store'
import { countersRoute } from './counters-route'
import { dashboardRoutes } from './dashboard'
import { eventsRoute } from './events-route'
import { guardRoutes } from './guard'
import { ingestRoutes, type IngestOptions } from './ingest-routes'
import { originTest } from './origins'
import { pushRoute } from './push-route'

/** Room for a batch in the pixel's URL. */
const MAX_HEADER_BYTES = 65_536
const REQUEST_TIMEOUT_MS = 30_000
/** Node looks for late requests only this often. Its default is 30 s. */
const TIMEOUT_CHECK_INTERVAL_MS = 1_000
const RETRY_AFTER_SECONDS = 5
const PREFLIGHT_MAX_AGE_SECONDS = 86_400

export interface ServerOptions extends IngestOptions {
  store: Store
  metrics: Metrics
  token: string
  allowApp: string[]
}

function answerError(error: FastifyError, request: FastifyRequest, reply: FastifyReply): void {
  const status = error.statusCode ?? 500
  let { message } = error
  if (error.code === 'FST_ERR_CTP_BODY_TOO_LARGE') {
    message = `The body is over the limit of ${request.routeOptions.bodyLimit} bytes`
  }
  if (status === 500) {
    log(`${request.method} ${request.routeOptions.url} failed: ${error.stack}`)
    message = 'The collector could not answer. Its log says why.'
  }
  if (status === 503) reply.header('retry-after', RETRY_AFTER_SECONDS)
  if (status === 401) reply.header('www-authenticate', 'Bearer')
  reply.code(status).header('cache-control', 'no-store').send({ error: message })
}

export async function createServer(options: ServerOptions): Promise<FastifyInstance> {
  const { store, metrics, allowOrigin } = options
  const app = Fastify({
    bodyLimit: MAX_BODY_BYTES,
    requestTimeout: REQUEST_TIMEOUT_MS,
    http: {
      maxHeaderSize: MAX_HEADER_BYTES,
      // Node gives a request the longer of this and `requestTimeout`, and its default is 60 s.
      headersTimeout: REQUEST_TIMEOUT_MS,
      connectionsCheckingInterval: TIMEOUT_CHECK_INTERVAL_MS,
    },
    frameworkErrors: answerError,
    trustProxy: (_address, hop) => hop < options.trustProxy,
    // Fastify's own 503 has neither Retry-After nor the CORS headers.
    return503OnClosing: false,
  })
  const isAllowed = originTest(allowOrigin)
  let isClosing = false

  /** Runs before the body is read, so a wrong method is not reported as a wrong body. */
  function refuseUnknownRoute(request: FastifyRequest, reply: FastifyReply): never {
    const url = request.url.split('?', 1)[0]
    const allowed = ['GET', 'HEAD', 'POST'].filter((method) => app.hasRoute({ method, url }))
    if (!allowed.length) throw new Refusal(404, 'There is nothing here. Batches go to POST /v1/batch.')
    reply.header('allow', [...allowed, 'OPTIONS'].join(', '))
    throw new Refusal(405, `${url} takes ${allowed[0]}, not ${request.method}`)
  }

  app.setErrorHandler(answerError)
  await app.register(cors, {
    origin: allowOrigin.length ? (origin, answer) => answer(null, !!origin && isAllowed(origin)) : true,
    methods: ['GET', 'POST'],
    // A beacon always carries credentials. The collector reads no cookie, so this gives a page nothing.
    credentials: true,
    exposedHeaders: ['Retry-After'],
    maxAge: PREFLIGHT_MAX_AGE_SECONDS,
    strictPreflight: false,
  })
  app.addHook('preClose', async () => void (isClosing = true))
  app.addHook('onRequest', (request, reply, done) => {
    if (isClosing) throw new Refusal(503, 'The collector is shutting down. Send this again later.')
    if (request.is404) refuseUnknownRoute(request, reply)
    done()
  })
  app.addHook('onSend', (request, reply, payload, done) => {
    // A kept-alive connection would hold up the shutdown.
    if (isClosing) reply.header('connection', 'close')
    metrics.requests.inc({ route: request.routeOptions.url ?? 'other', status: reply.statusCode })
    done(null, payload)
  })

  app.get('/health', async (_request, reply) => {
    await store.check().catch((error) => {
      log(`The health check failed: ${messageOf(error)}`)
      throw new Refusal(503, "The store cannot take events now. The collector's log says why.")
    })
    return reply.header('cache-control', 'no-store').send({ status: 'ok' })
  })
  await app.register((scope) => ingestRoutes(scope, options))
  await app.register(async (guarded) => {
    guardRoutes(guarded, store, options.token)
    guarded.get('/metrics', { config: { needs: 'reports' } }, async ({ access }, reply) => {
      // They count all apps together.
      requireApp(access)
      return reply.type(metrics.registry.contentType).send(await metrics.registry.metrics())
    })
    await guarded.register(async (api) => pushRoute(api, store, options.allowApp), { prefix: '/api/v1' })
    // These are not given the store: they read through `request.reader`, which keeps to the token's limits.
    await guarded.register(
      async (api) => {
        eventsRoute(api)
        countersRoute(api, store.timeZone)
        registerReports(api, store.timeZone)
      },
      { prefix: '/api/v1' },
    )
  })
  await app.register(dashboardRoutes)
  return app
}
