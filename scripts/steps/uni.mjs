import { cpSync, rmSync } from 'node:fs'
import { join } from 'node:path'
import { addTapmarkStep, installStep } from '../prepare.mjs'
import { ROOT, run } from '../run.mjs'

const EXAMPLE = 'examples/uni'
/** Vue 2's toolchain, and the files of the example that differ there. */
const VUE2 = 'test/e2e/fixtures/uni-vue2'

const builtFile = (platform) => `dist/build/${platform}/${platform === 'h5' ? 'index.html' : 'app.js'}`

/** Without `CI`, uni-app's command asks an outside host for updates. */
function vue3Step(platform, host) {
  return {
    title: `Building the uni-app example for ${host}`,
    group: ['test:all'],
    needs: ['uni-tapmark'],
    inputs: [EXAMPLE],
    outputs: [`${EXAMPLE}/${builtFile(platform)}`],
    run: () => run('uni', ['build', '-p', platform, '--sourcemap'], { cwd: EXAMPLE, env: { CI: '1' } }),
  }
}

function vue2Step(platform, host) {
  return {
    title: `Building the uni-app example on Vue 2 for ${host}`,
    group: ['test:all'],
    needs: ['uni2-tapmark'],
    inputs: [`${EXAMPLE}/src`, VUE2],
    outputs: [`${VUE2}/${builtFile(platform)}`],
    run() {
      const source = join(ROOT, VUE2, 'build/src')
      rmSync(source, { recursive: true, force: true })
      for (const folder of [EXAMPLE, VUE2]) cpSync(join(ROOT, folder, 'src'), source, { recursive: true })
      const env = { NODE_ENV: 'production', UNI_PLATFORM: platform, UNI_INPUT_DIR: source }
      return run('node', ['build.js'], { cwd: VUE2, env })
    },
  }
}

export const steps = {
  'uni-install': installStep(EXAMPLE, 'Installing uni-app for its example'),
  'uni-tapmark': addTapmarkStep(EXAMPLE, 'uni-install'),
  'uni-weixin': vue3Step('mp-weixin', 'WeChat'),
  'uni-h5': vue3Step('h5', 'the web'),
  'uni2-install': installStep(VUE2, 'Installing uni-app for Vue 2'),
  'uni2-tapmark': addTapmarkStep(VUE2, 'uni2-install'),
  'uni2-weixin': vue2Step('mp-weixin', 'WeChat'),
  'uni2-h5': vue2Step('h5', 'the web'),
  'mpx-install': installStep('examples/mpx', 'Installing Mpx for its example'),
  'mpx-tapmark': addTapmarkStep('examples/mpx', 'mpx-install'),
  mpx: {
    title: 'Building the Mpx example',
    group: ['test:all'],
    needs: ['mpx-tapmark'],
    inputs: ['examples/mpx'],
    outputs: ['examples/mpx/dist/app.js'],
    run: () => run('webpack', [], { cwd: 'examples/mpx' }),
  },
}
