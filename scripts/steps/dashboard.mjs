import { installStep } from '../prepare.mjs'
import { run } from '../run.mjs'

export const steps = {
  'dashboard-install': installStep('collector/dashboard', "Installing the dashboard's libraries", { group: ['lint'] }),
  dashboard: {
    title: 'Building the dashboard',
    group: ['build', 'test'],
    needs: ['install', 'dashboard-install'],
    inputs: [
      'collector/dashboard',
      'collector/package.json',
      'collector/src/reports/conditions.ts',
      'collector/src/reports/contract.ts',
      'collector/src/reports/limits.ts',
      'collector/src/reports/options.ts',
      'collector/src/reports/releases/contract.ts',
      'collector/src/stacks/place.ts',
      'collector/src/calendar.ts',
      'src/plan/release.ts',
      'src/protocol',
    ],
    outputs: ['collector/dist/dashboard/index.html'],
    run: () => run('node', ['bundle.mjs'], { cwd: 'collector/dashboard' }),
  },
}
