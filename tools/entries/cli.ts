import { readFileSync } from 'node:fs'
import { join, resolve } from 'node:path'
import { Command, InvalidArgumentError, Option } from 'commander'
import { PLATFORMS } from '../../src/protocol/validate'
import { check } from '../check/check'
import { counted, formatFinding, shortPath, toJson, toText } from '../check/print'
import { writePlan } from '../init/write-plan'
import { Failure } from '../release/failure'
import { push, type PushOptions } from '../release/push'
import { askVerdict, describeVerdict, type VerdictOptions } from '../release/verdict'
import { InputError } from '../source/text'

const EXIT_FAULTS = 1
const EXIT_UNUSABLE = 2
const EXIT_OF_VERDICT = { clear: 0, flagged: EXIT_FAULTS, 'too-early': 3 }
const NO_MARKS = "No element is marked. In a native or a quick app, --handlers plans them by their handlers' names."
const NO_HANDLER_KEYS = 'No element could be planned by its handler: mark the elements with data-track.'

const { version } = JSON.parse(readFileSync(join(__dirname, '../../package.json'), 'utf8')) as { version: string }

const program = new Command('tapmark')
  .description(
    "Checks an app and its releases against its tracking plan. It reads the app's files and never runs them.",
  )
  .version(version)
  .showHelpAfterError('Run with --help to see the options.')
  .exitOverride(({ exitCode }) => process.exit(exitCode && EXIT_UNUSABLE))

program
  .command('check')
  .description('report where the app and its plan disagree')
  .argument('[folder]', "the project's folder", '.')
  .option('--plan <file>', 'the plan, if it is not the one passed to init()')
  .option('--json', 'print the findings as JSON')
  .option('--strict', 'fail on warnings too')
  .action((folder: string, options: { plan?: string; json?: boolean; strict?: boolean }) => {
    const result = check(resolve(folder), options.plan && resolve(options.plan))
    console.log(options.json ? toJson(result) : toText(result))
    if (!result.checked) process.exitCode = EXIT_UNUSABLE
    else if (result.findings.some(({ severity }) => severity === 'error' || options.strict))
      process.exitCode = EXIT_FAULTS
  })

program
  .command('init')
  .description("write a starting plan from the app's pages")
  .argument('[folder]', "the project's folder", '.')
  .option('--handlers', "also plan the unmarked elements that have the app's own handlers")
  .action((folder: string, options: { handlers?: boolean }) => {
    const { file, pages, elements, shares, warnings } = writePlan(resolve(folder), options)
    for (const warning of warnings) console.log(`${formatFinding(warning)}\n`)
    console.log(`Wrote ${shortPath(file)} with ${counted(pages, 'page')} and ${counted(elements, 'element')}.`)
    if (shares) console.log(`It also plans ${counted(shares, 'share')}.`)
    if (!elements) console.log(options.handlers ? NO_HANDLER_KEYS : NO_MARKS)
    console.log('Agree on its numbers, pass it to init() as trackingConf, and run `tapmark check`.')
  })

/** An unset shell variable gives an empty value, which must not pass for a flag that was left out. */
function notEmpty(text: string): string {
  if (!text) throw new InvalidArgumentError('It must not be empty.')
  return text
}

function releaseCommand(name: string, description: string): Command {
  return program
    .command(name)
    .description(description)
    .argument('[folder]', "the project's folder", '.')
    .addOption(new Option('--endpoint <url>', "the collector's address").env('TAPMARK_ENDPOINT'))
    .addOption(new Option('--token <token>', "one of the collector's tokens").env('TAPMARK_TOKEN'))
    .option('--app-id <id>', 'the app (default: the appId passed to init())', notEmpty)
}

const toPath = (text: string): string => resolve(notEmpty(text))

releaseCommand('push', "give the collector a version's plan and source maps")
  .option('--app-version <version>', 'the version (default: the appVersion passed to init())', notEmpty)
  .option(
    '--maps <path>',
    "a build's folder, or WeChat's zip; give it again for another",
    (path, paths: string[] = []) => [...paths, toPath(path)],
  )
  .addOption(
    new Option('--platform <name>', 'whose build the maps are of (default: told by its files)').choices(PLATFORMS),
  )
  .option('--plan <file>', 'the plan, if it is not the one passed to init()', toPath)
  .option('--no-plan', 'push only the maps')
  .action(async (folder: string, options: PushOptions) => console.log(await push(resolve(folder), options)))

releaseCommand('verdict', 'compare a version with the one before: exits 1 on a flag, and 3 if it is too early to tell')
  .option(
    '--app-version <version>',
    'the version (default: that of init() with no --app-id, else the newest)',
    notEmpty,
  )
  .option('--against <version>', 'the version to compare with (default: the one before)', notEmpty)
  .addOption(
    new Option('--builds <kind>', 'whose events count (default: released, if the app has any)').choices([
      'all',
      'released',
      'unreleased',
    ]),
  )
  .addOption(new Option('--platform <name>', "only this platform's events").choices(PLATFORMS))
  .option('--json', 'print the whole comparison as JSON')
  .action(async (folder: string, options: VerdictOptions & { json?: boolean }) => {
    const verdict = await askVerdict(resolve(folder), options)
    console.log(options.json ? JSON.stringify(verdict, null, 2) : describeVerdict(verdict))
    process.exitCode = EXIT_OF_VERDICT[verdict.verdict]
  })

program.parseAsync().catch((error) => {
  if (error instanceof InputError) {
    const { file, line } = error.at
    console.error(`${shortPath(file)}${line ? `:${line}` : ''}: ${error.message}\n  fix: ${error.fix}`)
  } else console.error(error instanceof Failure || error.syscall ? `error: ${error.message}` : error)
  process.exitCode = EXIT_UNUSABLE
})
