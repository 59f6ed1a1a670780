import { dirname, join } from 'node:path'
import { identifiersOf } from '../source/script'
import { findModules } from '../source/sources'
import { ABSENT, entriesOf, member, textOf, UNKNOWN, type Value } from '../source/value'
import { readAliases, readBuildConfig } from './aliases'
import { createComponentReader } from './component-content'
import { basesOf, mpxFilesAt, readMpxConfig } from './mpx-files'
import { readMpxPages, type MpxPage } from './mpx-pages'
import { createNativeReader, templatesAt } from './native-content'
import { readTitle } from './page-list'
import { joinContent, SHARE_HOOKS, type Content, type Page, type Project, type Reader } from './project'

const BUILD_CONFIGS = ['mpx.config', 'vue.config', 'webpack.config']

/** An Mpx project whose `app.mpx` is in `sourceRoot`. Its pages and components may be .mpx files or native ones. */
export function readMpxProject(reader: Reader, root: string, sourceRoot: string): Project {
  const { sources } = reader
  const pageListFile = join(sourceRoot, 'app.mpx')
  const configFiles = BUILD_CONFIGS.flatMap((name) => findModules(join(root, name)))
  sources.aliases = readAliases(reader, root, sourceRoot, readBuildConfig(reader, configFiles))
  const { listed, isOpen } = readMpxPages(reader, pageListFile)
  const readFiles = createComponentReader(reader, 'mpx')
  const native = createNativeReader(reader, sourceRoot, ABSENT)
  const configOf = (file: string): Value => sources.optional((each) => readMpxConfig(reader, each), file) ?? UNKNOWN

  /** Each tag's source, with no extension. Those of a package or a plugin are left out. */
  function componentsOf(file: string): [tag: string, base: string][] {
    return entriesOf(member(configOf(file), 'usingComponents')).entries.flatMap(({ key, value }) => {
      const bases = basesOf(reader, dirname(file), textOf(value) ?? '')
      const base = bases.find((each) => mpxFilesAt(each).length || templatesAt(each).length)
      return base ? [[key, base] as [string, string]] : []
    })
  }

  const globals = componentsOf(pageListFile)

  function readContent(start: string): Content {
    const bases = new Set([start])
    const parts: Content[] = []
    for (const base of bases) {
      const files = mpxFilesAt(base)
      if (!files.length) parts.push(native.content(base))
      for (const file of files) {
        const content = readFiles([file], base !== start)
        parts.push({ ...content, hasGap: content.hasGap || entriesOf(configOf(file)).isOpen })
        const tags = new Set(sources.optional(sources.markup, file)?.elements.map(({ tag }) => tag))
        // `<component is>` may be any of them.
        for (const [tag, used] of [...globals, ...componentsOf(file)]) {
          if (tags.has(tag) || tags.has('component')) bases.add(used)
        }
      }
    }
    return joinContent(parts)
  }

  const tabBar = join(sourceRoot, 'custom-tab-bar/index')
  const app = joinContent([readFiles([pageListFile]), ...(mpxFilesAt(tabBar).length ? [readContent(tabBar)] : [])])

  function readPage({ base, ...page }: MpxPage): Page {
    const content = readContent(base)
    const own = mpxFilesAt(base)
    return {
      ...page,
      ...content,
      files: [...own, ...templatesAt(base)],
      title: readTitle(own.length ? configOf(own[0]) : native.config(base)),
      findShareFault(key) {
        const hook = SHARE_HOOKS[key]
        if (content.hasGap || [...content.scripts, ...app.scripts].some((script) => identifiersOf(script).has(hook)))
          return undefined
        return [`the page has no ${hook}`, `Add ${hook}() to the page, or remove ${key} from the plan.`]
      },
    }
  }

  return {
    kind: 'mpx',
    sourceRoot,
    pageListFile,
    pages: listed.map(readPage),
    isPageListOpen: isOpen,
    app,
    startFaults: [],
  }
}
