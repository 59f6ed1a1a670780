import { execFile } from 'node:child_process'
import { join } from 'node:path'
import type { Collector } from './collector'

/** Runs the built `tapmark` as a build server would: the collector's address and a token are in its environment. */
export function tapmarkWith({ url, token }: Pick<Collector, 'url' | 'token'>, cwd: string, ...args: string[]) {
  const env = { ...process.env, TAPMARK_ENDPOINT: url, TAPMARK_TOKEN: token }
  return new Promise<{ status: number; stdout: string; stderr: string }>((resolve) => {
    execFile(
      process.execPath,
      [join(__dirname, '../../dist/tools/cli.js'), ...args],
      { cwd, env },
      (error, stdout, stderr) => resolve({ status: error ? Number(error.code) : 0, stdout, stderr }),
    )
  })
}
