import { join } from 'node:path'
import { normalisePath } from '../../src/values/query'
import { InputError } from '../source/text'
import { entriesOf, member, textOf } from '../source/value'
import { readAliases, readBuildConfig } from './aliases'
import { createComponentReader } from './component-content'
import type { Page, Project, Reader } from './project'

/** A quick app whose `manifest.json` and `app.ux` are in `sourceRoot`. */
export function readQuickAppProject(reader: Reader, root: string, sourceRoot: string): Project {
  const { sources, evaluator } = reader
  const pageListFile = join(sourceRoot, 'manifest.json')
  const manifest = evaluator.exported(pageListFile)
  const { entries } = entriesOf(member(member(manifest, 'router'), 'pages'))
  if (!entries.length) {
    throw new InputError({ file: pageListFile, line: 1 }, 'The file lists no pages.', 'List them under "router.pages".')
  }
  const configFiles = [join(root, 'quickapp.config.js')]
  sources.aliases = readAliases(reader, root, sourceRoot, readBuildConfig(reader, configFiles))
  const readContent = createComponentReader(reader, 'quickapp')

  const pages = entries.map(({ key, at, value }): Page => {
    const component = `${key}/${textOf(member(value, 'component')) ?? 'index'}`
    const files = [join(sourceRoot, `${component}.ux`)]
    const aliases = [component, textOf(member(value, 'path')) ?? key].map(normalisePath)
    const title = textOf(member(member(member(member(manifest, 'display'), 'pages'), key), 'titleBarText'))
    return { path: normalisePath(key), aliases, at, files, title, ...readContent(files) }
  })
  const app = readContent([join(sourceRoot, 'app.ux')])
  return { kind: 'quickapp', sourceRoot, pageListFile, pages, isPageListOpen: false, app, startFaults: [] }
}
