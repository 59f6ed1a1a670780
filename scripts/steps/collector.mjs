import { existsSync, readdirSync, rmSync } from 'node:fs'
import { join } from 'node:path'
import { canUseApt, installWithApt } from '../apt.mjs'
import { installStep } from '../prepare.mjs'
import { ROOT, run } from '../run.mjs'
import { findNginx } from '../spawn-nginx.cjs'

export const steps = {
  nginx: {
    title: 'Finding nginx, and installing it if there is none',
    group: ['test:all'],
    inputs: [],
    // nginx lives outside the project, so a file that is never made stands for a missing one.
    get outputs() {
      return findNginx() ? [] : ['.cache/missing-nginx']
    },
    async run() {
      if (findNginx()) return
      if (canUseApt()) await installWithApt('nginx')
      else console.error('nginx is not installed, so the tests that use it will fail. Install it to run them.')
    },
  },
  'collector-install': installStep('collector', "Installing the collector's dependencies", { group: ['lint'] }),
  chdb: installStep('collector/test/clickhouse', 'Installing chdb, the ClickHouse engine for tests (540 MB)', {
    group: ['test:all'],
    // The lockfile has the engine for Linux x64 alone, so `npm ci` refuses it. This keeps to it and adds what is missing.
    run: () =>
      run('npm', ['install', '--no-save', '--ignore-scripts', '--no-audit', '--no-fund'], {
        cwd: 'collector/test/clickhouse',
      }),
  }),
  collector: {
    title: 'Building tapmark-collector',
    group: ['build', 'test'],
    needs: ['install', 'collector-install'],
    inputs: ['collector/src', 'collector/package.json', 'src/plan', 'src/protocol'],
    outputs: ['collector/dist/cli.js'],
    run() {
      // The folders in dist/ are left alone: the dashboard is built there by a step of its own.
      const dist = join(ROOT, 'collector/dist')
      for (const name of existsSync(dist) ? readdirSync(dist) : []) if (name.endsWith('.js')) rmSync(join(dist, name))
      const flags = [
        '--bundle',
        '--splitting',
        '--packages=external',
        '--platform=node',
        '--format=esm',
        '--outdir=dist',
      ]
      return run('esbuild', ['src/cli.ts', ...flags], { cwd: 'collector' })
    },
  },
}
