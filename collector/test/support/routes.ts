import { createServer } from '../../src/http/server'
import { createMetrics } from '../../src/metrics'

const mockRoutes: { method: string; url: string }[] = []
jest.mock('../../src/http/dashboard', () => ({ dashboardRoutes: async () => {} }))
jest.mock(
  'fastify',
  () => (options: object) =>
    jest
      .requireActual('fastify')(options)
      .addHook('onRoute', ({ method, url }: any) => {
        if (method !== 'HEAD' && method !== 'OPTIONS') mockRoutes.push({ method, url })
      }),
)

/** The server with no store behind it, and every route that it registers but the dashboard's. Its token is `t`. */
export async function createBareServer() {
  const metrics = createMetrics()
  const app = await createServer({ store: { timeZone: 'UTC' }, allowOrigin: [], token: 't', metrics } as any)
  return { app, metrics, routes: mockRoutes.splice(0) }
}
