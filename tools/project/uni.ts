import { join } from 'node:path'
import { error, quote, type Finding } from '../finding'
import { textOfAllBuilds, textsByBuild } from '../source/conditions'
import { importsOf } from '../source/imports'
import { identifiersOf, locate, nameOf, parentOf, type Script } from '../source/script'
import { findModules } from '../source/sources'
import { isFile } from '../source/text'
import { member, type Value } from '../source/value'
import { readAliases, readBuildConfig } from './aliases'
import { createComponentReader } from './component-content'
import { createEasycom } from './easycom'
import { createNativeReader } from './native-content'
import { readTitle } from './page-list'
import { joinContent, SHARE_HOOKS, type Content, type Page, type Project, type Reader, type ShareKey } from './project'
import { readPagesJson, type UniPage } from './uni-pages'

const ENTRY = 'tapmark/uni'
const OTHER_ENTRY = /^tapmark(\/(web|vue|taro|taro-vue|quickapp))?$/
const PLUGIN_FOLDER = /[\\/]uni_modules[\\/]/

function checkSetUp(main: string, scripts: Script[]): Finding[] {
  const wrong = scripts
    .flatMap(importsOf)
    .filter(({ specifier, names }) => OTHER_ENTRY.test(specifier) && [...names.values()].includes('init'))
    .map(({ node, specifier }) =>
      error(
        'set-up',
        locate(node),
        `init() from ${quote(specifier)} does not track a uni-app project in full.`,
        `Import it from '${ENTRY}', and add app.use(uniTracking).`,
      ),
    )
  const isUsed = (script: Script): boolean =>
    (identifiersOf(script).get('uniTracking') ?? []).some((node) => {
      const parent = parentOf(node)!
      return parent.type !== 'ImportSpecifier' || parent.local.name !== 'uniTracking'
    })
  if (wrong.length || scripts.some(isUsed)) return wrong
  const fix = `Import it from '${ENTRY}', and add app.use(uniTracking), or Vue.use(uniTracking) in Vue 2.`
  return [error('set-up', { file: main, line: 1 }, 'uniTracking is not installed, so taps are not tracked.', fix)]
}

/** A mixin's hook counts wherever it is written. A call in `setup` counts only in the page's own file. */
function findShareFault(key: ShareKey, page: Content, files: string[], app: Content): [string, string] | undefined {
  const hook = SHARE_HOOKS[key]
  const uses = [...page.scripts, ...app.scripts].flatMap((script) => identifiersOf(script).get(hook) ?? [])
  const isHeeded = uses.some((node) => {
    const parent = parentOf(node)!
    return files.includes(locate(node).file) || ('key' in parent && nameOf(parent.key) === hook)
  })
  // uni-app gives this one to every page.
  if (isHeeded || page.hasGap || key === 'addToFavorites') return undefined
  return uses.length
    ? [`uni-app looks for ${hook} only in the page's own file`, `Call ${hook}() there.`]
    : [`the page has no ${hook}`, `Add ${hook}() to the page, or remove ${key} from the plan.`]
}

/** A uni-app project whose `pages.json` is in `sourceRoot`. */
export function readUniProject(reader: Reader, root: string, sourceRoot: string): Project {
  const { sources } = reader
  const pageListFile = join(sourceRoot, 'pages.json')
  const configFiles = findModules(join(root, 'vite.config')).concat(findModules(join(root, 'vue.config')))
  sources.aliases = readAliases(reader, root, sourceRoot, readBuildConfig(reader, configFiles))
  sources.readingsOf = (text) => (text.includes('#if') ? [textOfAllBuilds(text), ...textsByBuild(text)] : [text])
  const { config, listed } = readPagesJson(reader, pageListFile)
  const easycom = createEasycom(sources, sourceRoot, member(config, 'easycom'))
  sources.componentsOf = ({ elements }) => elements.flatMap(({ tag }) => easycom(tag))

  const readFiles = createComponentReader(reader, 'uni')
  const native = createNativeReader(reader, sourceRoot, config)

  /** With the host's own components that `style` names. A plugin's ids are no keys of the app's. */
  function readContent(files: string[], style: Value): Content {
    const { marks, ...rest } = readFiles(files)
    const own = marks.filter(
      (mark) => !(mark.isIncidental && mark.key.kind !== 'literal' && PLUGIN_FOLDER.test(mark.at.file)),
    )
    return joinContent([
      { ...rest, marks: own },
      ...[...native.components(style, pageListFile).values()].map(native.content),
    ])
  }

  const entries = findModules(join(sourceRoot, 'main'))
  const app = readContent([...entries, join(sourceRoot, 'App.vue')].filter(isFile), member(config, 'globalStyle'))

  function readPage({ style, ...page }: UniPage): Page {
    const base = join(sourceRoot, page.path)
    const files = ['.vue', '.nvue', '.jsx', '.tsx']
      .map((end) => base + end)
      .filter(isFile)
      .slice(0, 1)
    const content = readContent(files, style)
    content.hasGap ||= !files.length
    return {
      ...page,
      ...content,
      files,
      title: readTitle(style),
      findShareFault: (key) => findShareFault(key, content, files, app),
    }
  }

  const startFaults = checkSetUp(entries[0] ?? pageListFile, app.scripts)
  return { kind: 'uni', sourceRoot, pageListFile, pages: listed.map(readPage), isPageListOpen: false, app, startFaults }
}
