import type { Sources } from '../mini-program'
import { callApp, later } from './tasks'

/** WeChat hides these from a mini-program's code. */
const BROWSER_GLOBALS = `window document self frames top parent location navigator history screen localStorage fetch
  XMLHttpRequest WebSocket EventSource Worker Image MessageChannel alert confirm prompt open`.split(/\s+/)

/** The inner function lets a script declare any of the parameters' names for itself. */
const OPENING = `(function(require,module,exports,${BROWSER_GLOBALS}){(function(){`

/** `OPENING` shares a script's first line, which may be all of it. A stack must give the columns that its map knows. */
function keepStacksTrue(): void {
  const correct = (frame: string): string =>
    frame.replace(/(?<=\busr\/.*\.js:1:)\d+/, (column) => `${Math.max(Number(column) - OPENING.length, 1)}`)
  Object.assign(Error, {
    prepareStackTrace: (error: Error, frames: object[]) =>
      [Error.prototype.toString.call(error), ...frames.map((frame) => correct(`    at ${frame}`))].join('\n'),
  })
}

/** Gives the function that runs a script once, as CommonJS, and returns its exports. */
export function createModuleLoader(sources: Sources): (path: string) => unknown {
  const modules = new Map<string, { exports: unknown }>()
  keepStacksTrue()

  function createRequire(from: string, links: Record<string, string | undefined>): object {
    function requireNow(request: string): unknown {
      const path = Object.hasOwn(links, request) ? links[request] : sources.resolve(from, request)
      if (!path) throw new Error(`module '${request}' is not defined, required by '${from}.js'`)
      return load(path)
    }
    const requireLater = (request: string): Promise<unknown> => new Promise<void>(later).then(() => requireNow(request))
    const require = (request: string, success?: unknown, fail?: unknown): unknown => {
      if (!success) return requireNow(request)
      requireLater(request).then(
        (exports) => callApp(success, undefined, exports),
        (error) => callApp(fail, undefined, { mod: request, errMsg: error.message }),
      )
    }
    return Object.assign(require, { async: requireLater })
  }

  function load(path: string): unknown {
    if (modules.has(path)) return modules.get(path)!.exports
    const { code, links } = sources.script(path)
    const module = { exports: {} }
    modules.set(path, module)
    try {
      const source = `${OPENING}${code}\n}).call(exports)})`
      window.eval(`${source}\n//# sourceURL=usr/${encodeURI(path)}.js`)(
        createRequire(path, links),
        module,
        module.exports,
      )
    } catch (error) {
      modules.delete(path)
      if (error instanceof SyntaxError && !error.stack?.includes('usr/')) error.message = `${path}.js: ${error.message}`
      throw error
    }
    return module.exports
  }
  return load
}
