import type { FastifyInstance } from 'fastify'

/** Gives the routes of `scope` each body as a Buffer, whatever its content type says. */
export function takeRawBodies(scope: FastifyInstance): void {
  scope.removeAllContentTypeParsers()
  scope.addContentTypeParser('*', { parseAs: 'buffer' }, (_request, body, done) => done(null, body))
  scope.addHook('preParsing', ({ raw }, _reply, payload, done) => {
    // Fastify refuses an empty or malformed type before it looks for a parser.
    delete raw.headers['content-type']
    done(null, payload)
  })
}
