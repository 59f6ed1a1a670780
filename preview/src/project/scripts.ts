import { compileFunction } from 'node:vm'
import { transform, type TransformFailure } from 'esbuild'
import type { Script } from '../host/mini-program'
import { readText } from './disk'
import { SCRIPT_EXTENSIONS, type Files } from './files'

const MODULE_SYNTAX = /(?:^|[\s;}/])(?:import\s*[\w{*'"$]|export\s*[\w{*])/
const LITERAL_REQUIRE = /\brequire\(\s*(['"])([^'"\n]+)\1\s*\)/g

/** The words may be in a string or a comment, and a needless compile would move every position that a map knows. */
function isModule(source: string): boolean {
  if (!MODULE_SYNTAX.test(source)) return false
  try {
    return !compileFunction(source)
  } catch {
    return true
  }
}

async function toCommonJs(file: string, name: string): Promise<string> {
  const source = readText(file)
  const isTypeScript = file.endsWith('.ts')
  if (file.endsWith('.json')) return `module.exports = ${source}`
  if (!isTypeScript && !isModule(source)) return source.replace(/^#!/, '//')
  try {
    const tsconfigRaw = { compilerOptions: { experimentalDecorators: true, useDefineForClassFields: false } }
    const loader = isTypeScript ? 'ts' : 'js'
    return (await transform(source, { loader, format: 'cjs', target: 'es2022', tsconfigRaw, logLevel: 'silent' })).code
  } catch (error) {
    const [first] = (error as TransformFailure).errors ?? []
    throw first ? new Error(`${name}:${first.location?.line}: ${first.text}`, { cause: error }) : error
  }
}

export async function readScript(files: Files, path: string): Promise<Script> {
  const file = files.find(path, [...SCRIPT_EXTENSIONS, ...(path.endsWith('.json') ? [''] : [])])
  if (!file) throw new Error(`${path}.js is missing`)
  const code = await toCommonJs(file, path + file.slice(file.lastIndexOf('.')))
  const requests = new Set([...code.matchAll(LITERAL_REQUIRE)].map((match) => match[2]))
  return { code, links: Object.fromEntries([...requests].map((each) => [each, files.resolveScript(path, each)])) }
}
