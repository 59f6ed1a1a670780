import { readdirSync } from 'node:fs'
import { join } from 'node:path'
import { findModules } from '../source/sources'
import { readAliases, readBuildConfig } from './aliases'
import { createComponentReader } from './component-content'
import { refuseOtherEntry } from './other-frameworks'
import type { Project, Reader } from './project'

const MAX_DEPTH = 12
const GENERATED = /^(\..*|node_modules|dist|build|coverage|vendor|tests?|__tests__)$/
const SOURCE_FILE = /(?<!\.(min|d|test|spec))\.(html?|vue|[cm]?js|[jt]sx|ts)$/

function listSources(folder: string, depth = 0): string[] {
  return readdirSync(folder, { withFileTypes: true }).flatMap((entry) => {
    const path = join(folder, entry.name)
    if (GENERATED.test(entry.name)) return []
    if (entry.isDirectory()) return depth < MAX_DEPTH ? listSources(path, depth + 1) : []
    return entry.isFile() && SOURCE_FILE.test(entry.name) ? path : []
  })
}

/** Routes on the web are made at run time, so there is no page list: every file may show on any page. */
export function readWebProject(reader: Reader, root: string, sourceRoot: string): Project {
  const { sources } = reader
  const config = readBuildConfig(reader, findModules(join(root, 'vite.config')))
  sources.aliases = [...readAliases(reader, root, sourceRoot, config), ['', root]]
  // Every file is read, so an import that leads nowhere is a built file, and hides no mark.
  const app = { ...createComponentReader(reader, 'web')(listSources(root)), hasGap: sources.skipped.size > 0 }
  refuseOtherEntry(app.scripts)
  return { kind: 'web', sourceRoot, pages: [], isPageListOpen: true, app, startFaults: [] }
}
