import { rmSync } from 'node:fs'
import { join } from 'node:path'
import { installStep } from '../prepare.mjs'
import { ROOT, run } from '../run.mjs'

const CONFIGS = ['rollup.config.ts', 'tsconfig.json']
const LIBRARY_OUTPUTS = ['dist/esm', 'dist/cjs', 'dist/ts4', 'dist/miniprogram', 'dist/web']

/** `tsc` emits, and Rollup bundles what it emitted. Types are checked by `npm run lint`, which keeps a build quick. */
async function build(part, project, outputs) {
  const outDir = `.cache/tsc/${part}`
  for (const folder of [outDir, ...outputs]) rmSync(join(ROOT, folder), { recursive: true, force: true })
  await run('tsc', ['-p', project, '--noEmit', 'false', '--noCheck', '--declaration', '--outDir', outDir])
  await run('esbuild', ['rollup.config.ts', '--outfile=.cache/rollup.config.mjs'])
  await run('rollup', ['--config', '.cache/rollup.config.mjs', '--failAfterWarnings'], { env: { PART: part } })
}

const install = installStep('.', 'Installing the build and test tools', { group: ['lint'] })
/** npm runs the `prepare` script at the end of its own install, as it does for a git URL. */
const isJustInstalled = ['install', 'ci'].includes(process.env.npm_command)

export const steps = {
  install: { ...install, run: () => isJustInstalled || install.run() },
  library: {
    title: "Building tapmark's runtime",
    needs: ['install'],
    inputs: ['src', 'platforms', ...CONFIGS],
    outputs: LIBRARY_OUTPUTS,
    run: () => build('runtime', '.', LIBRARY_OUTPUTS),
  },
  'node-tools': {
    title: "Building tapmark's command, Babel plugin and loader",
    needs: ['install'],
    inputs: ['tools', 'src/capture/claims.ts', 'src/guard', 'src/values', 'src/plan', 'src/protocol', ...CONFIGS],
    outputs: ['dist/tools'],
    run: () => build('tools', 'tools', ['dist/tools']),
  },
  runtime: { group: ['build', 'test'], needs: ['library', 'node-tools'], inputs: ['package.json'], outputs: [] },
}
