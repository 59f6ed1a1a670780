import { join, resolve } from 'node:path'
import { callsTo, propertiesNamed, type Script } from '../source/script'
import { findModules } from '../source/sources'
import { either, member, merge, optionsOf, textOf, UNKNOWN, type Value } from '../source/value'
import { readAliases, readBuildConfig } from './aliases'
import { createComponentReader } from './component-content'
import { createNativeReader, scriptsAt, templatesAt } from './native-content'
import { readPageList, readTitle } from './page-list'
import { joinContent, type Content, type ListedPage, type Page, type Project, type Reader } from './project'
import { checkProxyFirst } from './start-order'
import { findTaroShareFault, type TaroPageCode } from './taro-shares'

/** `config/index.ts` is a function that merges several objects, so its settings are looked for by name. */
function readSetting({ evaluator }: Reader, config: Script | undefined, name: string): Value[] {
  return config ? propertiesNamed(config, name).flatMap((node) => optionsOf(evaluator.value(node))) : []
}

function findUnscanned(reader: Reader, config: Script | undefined): TaroPageCode['unscanned'] {
  const isSetTo = (name: string, text: string): boolean =>
    readSetting(reader, config, name)
      .flatMap((value) => optionsOf(value.kind === 'object' ? member(value, 'type') : value))
      .some((value) => textOf(value) === text)
  if (isSetTo('compiler', 'vite')) return 'with Vite'
  return isSetTo('framework', 'vue3') ? 'with Vue' : undefined
}

/** Gives nothing if `root` holds no Taro app. */
export function readTaroProject(reader: Reader, root: string): Project | undefined {
  const { sources, evaluator } = reader
  const buildConfig = readBuildConfig(reader, scriptsAt(join(root, 'config/index')))
  const folders = [
    ...readSetting(reader, buildConfig, 'sourceRoot').flatMap((value) => textOf(value) ?? []),
    'src',
    '.',
  ]
  const found = folders
    .map((folder) => resolve(root, folder))
    .find((folder) => findModules(join(folder, 'app.config')).length)
  if (!found) return undefined
  const sourceRoot = found

  sources.aliases = readAliases(reader, root, sourceRoot, buildConfig)
  const appConfigFiles = findModules(join(sourceRoot, 'app.config'))
  const appConfig = either(appConfigFiles.map((file) => evaluator.exported(file)))
  const { listed, isOpen } = readPageList(appConfigFiles[0], appConfig)
  const unscannedApp = findUnscanned(reader, buildConfig)
  const readContent = createComponentReader(reader, 'taro')
  const native = createNativeReader(reader, sourceRoot, appConfig)
  const nativeParts = (config: Value, base: string): Content[] =>
    [...native.components(config, base).values()].map(native.content)

  function readPage(page: ListedPage): Page {
    const base = join(sourceRoot, page.path)
    if (templatesAt(base).length) return { ...page, ...native.content(base), files: templatesAt(base) }
    const files = scriptsAt(base)
    const content = readContent(files)
    const own = content.scripts.filter(({ file }) => files.includes(file))
    const config = merge([
      ...findModules(`${base}.config`).map((file) =>
        sources.optional(sources.script, file) ? evaluator.exported(file) : UNKNOWN,
      ),
      ...own.flatMap((script) => callsTo(script, 'definePageConfig').map(evaluator.value)),
    ])
    const unscanned = page.isIndependent ? 'in an independent subpackage' : unscannedApp
    return {
      ...page,
      ...joinContent([{ ...content, hasGap: content.hasGap || !files.length }, ...nativeParts(config, base)]),
      files,
      title: readTitle(config),
      findShareFault: (key) => findTaroShareFault(reader, { own, config, unscanned }, key),
    }
  }

  const entries = scriptsAt(join(sourceRoot, 'app'))
  const tabBar = join(sourceRoot, 'custom-tab-bar/index')
  return {
    kind: 'taro',
    sourceRoot,
    pageListFile: appConfigFiles[0],
    pages: listed.map(readPage),
    isPageListOpen: isOpen,
    app: joinContent([
      readContent(entries),
      templatesAt(tabBar).length ? native.content(tabBar) : readContent(scriptsAt(tabBar)),
      ...nativeParts(appConfig, join(sourceRoot, 'app')),
    ]),
    // There is nothing to patch on H5.
    startFaults: entries
      .filter((file) => !/\.h5\.\w+$/.test(file))
      .flatMap((file) => checkProxyFirst(sources, sources.script(file))),
  }
}
