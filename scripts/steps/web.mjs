import { addTapmarkStep, installStep } from '../prepare.mjs'
import { run } from '../run.mjs'
import { buildWithTaro, copyApp } from './demo.mjs'

export const steps = {
  'vue-install': installStep('examples/vue', 'Installing Vue and Vite for the Vue example'),
  'vue-tapmark': addTapmarkStep('examples/vue', 'vue-install'),
  'example-vue': {
    title: 'Building the Vue example',
    group: ['test:all'],
    needs: ['vue-tapmark'],
    inputs: ['examples/vue'],
    outputs: ['examples/vue/dist/index.html'],
    run: () => run('vite', ['build'], { cwd: 'examples/vue' }),
  },
  'taro-h5-cases': {
    title: "Building the tests' Taro H5 app",
    group: ['test:all'],
    needs: ['demo-tapmark'],
    inputs: ['test/web/fixtures/taro-h5'],
    outputs: ['.cache/apps/taro-h5/dist/index.html'],
    run() {
      const folder = '.cache/apps/taro-h5'
      copyApp('test/web/fixtures/taro-h5', folder)
      return buildWithTaro(folder, 'h5')
    },
  },
}
