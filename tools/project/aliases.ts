import { dirname, join, resolve } from 'node:path'
import type { Node } from '@babel/types'
import type { Evaluator } from '../source/evaluate'
import { nameOf, propertiesNamed, type NodeOf, type Script } from '../source/script'
import type { Alias } from '../source/sources'
import { isFile } from '../source/text'
import { entriesOf, itemsOf, member, textOf } from '../source/value'
import type { Reader } from './project'

const COMPILER_CONFIGS = ['tsconfig.json', 'tsconfig.app.json', 'jsconfig.json']

/** `'./src'`, `path.resolve(__dirname, '..', 'src')` or `fileURLToPath(new URL('./src', import.meta.url))`. */
function readPath(evaluator: Evaluator, node: Node, folder: string): string[] {
  if (nameOf(node) === '__dirname') return [folder]
  if (node.type === 'NewExpression') return [resolve(folder, textOf(evaluator.value(node.arguments[0])) ?? '')]
  if (node.type === 'CallExpression') return node.arguments.flatMap((each) => readPath(evaluator, each, folder))
  return [textOf(evaluator.value(node)) ?? '']
}

/** `{ prefix: target }`, or Vite's `[{ find, replacement }]`. */
function aliasPairs(alias: Node): [prefix: string | undefined, target: Node | undefined][] {
  const propertiesOf = (node: Node | null): NodeOf<'ObjectProperty'>[] =>
    node?.type === 'ObjectExpression' ? node.properties.filter((each) => each.type === 'ObjectProperty') : []
  if (alias.type !== 'ArrayExpression') return propertiesOf(alias).map(({ key, value }) => [nameOf(key), value])
  return alias.elements.map((item) => {
    const field = (name: string): Node | undefined => propertiesOf(item).find(({ key }) => nameOf(key) === name)?.value
    return [nameOf(field('find')), field('replacement')]
  })
}

/** The `alias` of a Taro, Vite or webpack config. */
function bundlerAliases({ evaluator }: Reader, root: string, config: Script): Alias[] {
  return propertiesNamed(config, 'alias')
    .flatMap(aliasPairs)
    .flatMap(([prefix, target]): Alias[] =>
      prefix && target
        ? [[prefix.replace(/[/$]$/, ''), resolve(root, ...readPath(evaluator, target, dirname(config.file)))]]
        : [],
    )
}

/** The `paths` of a TypeScript config, and then those of the project's files that it extends. */
function compilerAliases(reader: Reader, file: string, seen: Set<string>): Alias[] {
  const { sources, evaluator } = reader
  if (seen.has(file) || !isFile(file) || !sources.optional(sources.script, file)) return []
  seen.add(file)
  const config = evaluator.exported(file)
  const options = member(config, 'compilerOptions')
  const base = resolve(dirname(file), textOf(member(options, 'baseUrl')) ?? '')
  const own = entriesOf(member(options, 'paths')).entries.flatMap(({ key, value }) =>
    itemsOf(value).items.map((target): Alias => [
      key.replace(/\/?\*$/, ''),
      resolve(base, (textOf(target) ?? '').replace(/\*$/, '')),
    ]),
  )
  const extended = member(config, 'extends')
  const parents = [extended, ...itemsOf(extended).items]
    .flatMap((each) => textOf(each) ?? [])
    .map((path) => resolve(dirname(file), path.replace(/(\.json)?$/, '.json')))
  return [...own, ...parents.flatMap((parent) => compilerAliases(reader, parent, seen))]
}

/** The first of these config files that is there. Gives nothing if it cannot be parsed. */
export function readBuildConfig({ sources }: Reader, files: string[]): Script | undefined {
  const file = files.find(isFile)
  return file ? sources.optional(sources.script, file) : undefined
}

/** What the configs say, and then the conventions, in case a config builds its aliases in code. */
export function readAliases(reader: Reader, root: string, sourceRoot: string, config?: Script): Alias[] {
  return [
    ...(config ? bundlerAliases(reader, root, config) : []),
    ...COMPILER_CONFIGS.flatMap((name) => compilerAliases(reader, join(root, name), new Set())),
    ...['@', '~', 'src', ''].map((prefix): Alias => [prefix, sourceRoot]),
  ]
}
