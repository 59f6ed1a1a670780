import { readdirSync, readFileSync } from 'node:fs'
import { createRequire } from 'node:module'
import { join, resolve } from 'node:path'

const ROOT = join(__dirname, '../../..')
export const EXAMPLE = join(ROOT, 'examples/quickapp')
const fromToolkit = createRequire(join(EXAMPLE, 'node_modules/hap-toolkit/package.json'))

/** The text files of a package, by their path in it. */
export type Rpk = Map<string, string>

/** `build` is `example`, the name of a variant in scripts/steps/quickapp.mjs, or a project's folder. */
export async function readRpk(build: string): Promise<Rpk> {
  const project = build === 'example' ? EXAMPLE : resolve(ROOT, '.cache/quickapp', build)
  const name = readdirSync(join(project, 'dist')).find((each) => each.endsWith('.rpk'))!
  const zip = await fromToolkit('jszip').loadAsync(readFileSync(join(project, 'dist', name)))
  const files: Rpk = new Map()
  for (const file of zip.file(/\.js(on)?$/)) files.set(file.name, await file.async('string'))
  return files
}
