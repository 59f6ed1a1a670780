import { resolve } from 'node:path'
import { Command, InvalidArgumentError, Option } from 'commander'
import { Cron } from 'croner'
import { canonicalZone, isDay } from '../calendar'
import { messageOf } from '../errors'
import { MB_PER_THREAD } from '../store/duckdb/settings'

/** An option that can also be set in the environment: `--time-zone` is `TAPMARK_TIME_ZONE`. */
export function setting<Value>(flags: string, help: string, parse?: (text: string, before: Value) => Value): Option {
  const option = new Option(flags, help)
  option.env(`TAPMARK_${option.name().toUpperCase().replaceAll('-', '_')}`)
  return parse ? option.argParser(parse) : option
}

export function wholeNumber(least: number, most: number = Number.MAX_SAFE_INTEGER): (text: string) => number {
  return (text) => {
    if (/^\d+$/.test(text) && Number(text) >= least && Number(text) <= most) return Number(text)
    const range = most === Number.MAX_SAFE_INTEGER ? `, ${least} or more` : ` from ${least} to ${most}`
    throw new InvalidArgumentError(`It must be a whole number${range}.`)
  }
}

/** Items come with commas between them, a Chinese keyboard's too, or by repeating the flag. */
export function list(check: (item: string) => string = (item) => item): (text: string, before: string[]) => string[] {
  return (text, before) => [
    ...before,
    ...text
      .split(/[,，]/)
      .map((item) => item.trim())
      .filter(Boolean)
      .map(check),
  ]
}

export function origin(text: string): string {
  const url = URL.canParse(text) ? new URL(text) : undefined
  if (text.includes('*') && !/^\*(\.[^*.]+){2,}$/.test(url?.hostname ?? '')) {
    throw new InvalidArgumentError('A * stands for the subdomains of one domain: write it like https://*.example.com.')
  }
  const expected = url?.host ? `${url.protocol}//${url.host}` : 'https://shop.example.com'
  if (text === expected) return text
  throw new InvalidArgumentError(`An origin is a scheme and a host, with no path: write it like ${expected}.`)
}

export function day(text: string): string {
  if (!isDay(text)) throw new InvalidArgumentError('It must be a day, as YYYY-MM-DD.')
  return text
}

/** An unset shell variable gives an empty value, which would mean every address, every app or the current folder. */
export function notEmpty(text: string): string {
  if (!text) throw new InvalidArgumentError('It must not be empty.')
  return text
}

/** The last value counts, as for any option. But an id that was passed over would otherwise seem to be dealt with. */
export function oneId(text: string, before: string | undefined): string {
  if (before !== undefined && before !== text) {
    console.error(
      `warning: ${JSON.stringify(before)} is left out, as the option takes one id. Run the command again for it.`,
    )
  }
  return text
}

export function path(text: string): string {
  return resolve(notEmpty(text))
}

export function cron(text: string): string {
  try {
    if (new Cron(text).nextRun()) return text
  } catch (error) {
    throw new InvalidArgumentError(`It must be a cron pattern such as "0 3 * * *". ${messageOf(error)}`)
  }
  throw new InvalidArgumentError('It names no time to come.')
}

function timeZone(text: string): string {
  const zone = canonicalZone(text)
  if (!zone) throw new InvalidArgumentError('It must be the name of a time zone, such as Asia/Shanghai or UTC.')
  return zone
}

/** It has no environment variable, which would narrow an erasure or an export unseen. */
export function appIdOption(): Option {
  return new Option('--app-id <id>', 'only this app').argParser<string | undefined>((text, before) =>
    oneId(notEmpty(text), before),
  )
}

export function allowAppOption(): Option {
  return setting('--allow-app <ids>', 'the only app ids that are taken', list()).default([], 'any')
}

export function retentionOption(): Option {
  const help = 'days for which raw events are kept; 0 for ever'
  return setting('--retention-days <days>', help, wholeNumber(0, 36_500))
}

/** The options that say where the data is. Every command has them. */
function storeOptions(): Option[] {
  return [
    setting('--data <dir>', 'the data folder', path).default(resolve('tapmark-data'), './tapmark-data'),
    setting(
      '--time-zone <zone>',
      'where days are cut, fixed when the store is made (default: Asia/Shanghai)',
      timeZone,
    ),
    setting('--store <kind>', 'where events are kept').choices(['duckdb', 'clickhouse']).default('duckdb'),
    setting('--clickhouse-url <url>', 'http[s]://user:password@host:8123/database'),
    setting('--clickhouse-cluster <name>', 'makes replicated tables on this cluster, sharded by device'),
    setting('--memory-mb <mb>', "DuckDB's memory limit", wholeNumber(MB_PER_THREAD)).default(512),
    setting('--min-free-disk-mb <mb>', 'DuckDB takes no writes with less free disk', wholeNumber(0)).default(256),
  ]
}

export function storeCommand(name: string, description: string, options: Option[] = []): Command {
  const command = new Command(name).description(description)
  for (const option of [...options, ...storeOptions()]) command.addOption(option)
  return command
}
