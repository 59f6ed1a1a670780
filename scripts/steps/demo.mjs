import { cpSync, readdirSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs'
import { basename, join } from 'node:path'
import { addTapmarkStep, installStep } from '../prepare.mjs'
import { ROOT, run } from '../run.mjs'

const copy = (from, to) => cpSync(join(ROOT, from), join(ROOT, to), { recursive: true })
const remove = (path) => rmSync(join(ROOT, path), { recursive: true, force: true })

const BROKEN_DEMO = '.cache/apps/demo-broken'

/** Copies an app's source to where it can be built with the demo's packages. */
export function copyApp(from, to) {
  remove(to)
  const isSource = (path) => !['node_modules', 'dist'].includes(basename(path))
  cpSync(join(ROOT, from), join(ROOT, to), { recursive: true, filter: isSource })
  symlinkSync(join(ROOT, 'demo-taro/node_modules'), join(ROOT, to, 'node_modules'), 'junction')
}

function edit(file, from, to) {
  const text = readFileSync(join(ROOT, file), 'utf8')
  if (!text.includes(from)) throw new Error(`${file} no longer has ${from}`)
  writeFileSync(join(ROOT, file), text.replace(from, to))
}

/** Without the two flags, Taro's command calls outside hosts. */
export function buildWithTaro(cwd, type, env) {
  const args = ['build', '--type', type, '--no-check', '--disable-global-config']
  return run('taro', args, { cwd, env: { NODE_ENV: 'production', ...env } })
}

function demoStep(type, host) {
  return {
    title: `Building the demo for ${host}`,
    group: ['test:all'],
    needs: ['demo-tapmark'],
    inputs: ['demo-taro'],
    outputs: [`demo-taro/dist/${type}/${type === 'h5' ? 'index.html' : 'app.js'}`],
    run: () => buildWithTaro('demo-taro', type),
  }
}

export const steps = {
  'demo-install': installStep('demo-taro', 'Installing Taro for the demo (about 500 MB, once)'),
  'demo-tapmark': addTapmarkStep('demo-taro', 'demo-install', { group: ['lint'] }),
  'demo-weapp': { ...demoStep('weapp', 'WeChat'), group: ['test'] },
  'demo-h5': demoStep('h5', 'the web'),
  'demo-alipay': demoStep('alipay', 'Alipay'),
  'demo-tt': demoStep('tt', 'Douyin'),
  'demo-vite': {
    ...demoStep('weapp-vite', 'WeChat with Vite'),
    run: () => buildWithTaro('demo-taro', 'weapp', { TARO_RUNNER: 'vite' }),
  },
  'demo-broken': {
    ...demoStep('weapp', 'WeChat again, as a release with two faults'),
    outputs: [`${BROKEN_DEMO}/dist/weapp/app.js`],
    run() {
      copyApp('demo-taro', BROKEN_DEMO)
      edit(`${BROKEN_DEMO}/src/app.tsx`, "appVersion: '1.0.0'", "appVersion: '1.1.0'")
      const detail = `${BROKEN_DEMO}/src/pages/detail/index.tsx`
      edit(detail, ' data-track="addToCart" data-track-sku={sku}', '')
      edit(detail, "title: 'Added to your cart'", 'title: product.offer.label')
      return buildWithTaro(BROKEN_DEMO, 'weapp')
    },
  },
  'taro-vue-install': installStep('examples/taro-vue', 'Installing Taro for the Vue example'),
  'taro-vue-tapmark': addTapmarkStep('examples/taro-vue', 'taro-vue-install'),
  'taro-vue': {
    title: 'Building the Taro and Vue example',
    group: ['test:all'],
    needs: ['taro-vue-tapmark'],
    inputs: ['examples/taro-vue'],
    outputs: ['examples/taro-vue/dist/app.js'],
    run: () => buildWithTaro('examples/taro-vue', 'weapp'),
  },
  native: {
    title: 'Building the native example',
    group: ['test:all'],
    needs: ['runtime'],
    inputs: ['examples/native'],
    outputs: ['examples/native/dist'],
    // What "Build npm" does in WeChat's tools, and the copies that the independent subpackage needs.
    run() {
      const [source, built] = ['examples/native', 'examples/native/dist']
      remove(built)
      for (const entry of readdirSync(join(ROOT, source))) copy(`${source}/${entry}`, `${built}/${entry}`)
      for (const file of ['tracking.js', 'trackingConf.js']) copy(`${source}/${file}`, `${built}/offer/${file}`)
      for (const root of [built, `${built}/offer`]) copy('dist/miniprogram', `${root}/miniprogram_npm/tapmark`)
    },
  },
  'taro-cases': {
    title: "Building the tests' Taro app",
    group: ['test:all'],
    needs: ['demo-tapmark'],
    inputs: ['test/e2e/fixtures/taro-cases'],
    outputs: ['.cache/apps/taro-cases/dist/app.js'],
    run() {
      const folder = '.cache/apps/taro-cases'
      copyApp('test/e2e/fixtures/taro-cases', folder)
      return buildWithTaro(folder, 'weapp')
    },
  },
}
