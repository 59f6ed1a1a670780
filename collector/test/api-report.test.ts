import { readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { succeed } from './support/cli'
import { createBareServer } from './support/routes'

const REPORT = join(__dirname, '../../api/collector.md')

test('the commands, flags, routes, parameters and metrics are those in api/collector.md (UPDATE_API_REPORTS=1 rewrites it)', async () => {
  const overview = await succeed(['--help'])
  const commandsIn = (help: string): string[] => [...help.matchAll(/^ {2}(\w+) \[options]/gm)].map((match) => match[1])
  const ofTokens = commandsIn(await succeed(['token', '--help'])).map((command) => `token ${command}`)
  const commands = [...commandsIn(overview), ...ofTokens]
  const helps = await Promise.all(commands.map((command) => succeed([...command.split(' '), '--help'])))
  const { app, metrics, routes: registered } = await createBareServer()
  const url = await app.listen({ host: '127.0.0.1', port: 0 })
  const routes = await Promise.all(
    registered.map(async ({ method, url: path }) => {
      const route = `${method} ${path}`
      if (!route.includes('/api/')) return route
      // A route lists its parameters when it is given another.
      const answer = await fetch(`${url}${path}?unknown`, { method, headers: { authorization: 'Bearer t' } })
      return `${route}: ${((await answer.json()) as any).error.split('It takes ')[1]}`
    }),
  ).finally(() => app.close())
  const ownMetrics = metrics.registry
    .getMetricsAsArray()
    .filter(({ name }) => name.startsWith('tapmark_'))
    .map(({ name, type, labelNames }: any) => `${type} ${name}{${labelNames}}\n`)

  const section = (title: string, text: string): string => `## ${title}\n\n\`\`\`\n${text}\`\`\`\n`
  const report = [
    '# tapmark-collector: commands, routes and metrics\n\nA test compares this with the build. Everything here keeps working in later versions.\n',
    section('Routes', `GET /\n${routes.join('\n')}\n`),
    section('Metrics', ownMetrics.join('')),
    section('Commands', overview),
    ...commands.map((command, index) => section(command, helps[index])),
  ].join('\n')
  if (process.env.UPDATE_API_REPORTS) writeFileSync(REPORT, report)
  expect(report).toBe(readFileSync(REPORT, 'utf8'))
}, 180_000)
