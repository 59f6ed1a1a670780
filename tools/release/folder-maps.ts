import { existsSync, readdirSync, statSync } from 'node:fs'
import { readFile } from 'node:fs/promises'
import { basename, dirname, join } from 'node:path'
import { MAX_MAPS } from '../../src/plan/release'
import { counted, shortPath } from '../check/print'
import { Failure } from './failure'
import { isScriptMap, nameMaps, type MapFile } from './map-file'

/** uni-app keeps the maps of `dist/build/h5` in `dist/build/.sourcemap/h5`. */
const UNI_MAPS = '.sourcemap'

/** A file that only a build for that platform has at its root. */
const PLATFORM_SIGNS = {
  wechat: ['app.wxss', 'base.wxml'],
  alipay: ['app.acss', 'base.axml'],
  douyin: ['app.ttss', 'base.ttml'],
  baidu: ['base.swan', 'project.swan.json'],
  qq: ['app.qss', 'base.qml'],
  jd: ['app.jxss', 'base.jxml'],
  kuaishou: ['base.ksml'],
  web: ['index.html'],
}

function platformOf(build: string): string | undefined {
  return Object.entries(PLATFORM_SIGNS).find(([, files]) => files.some((file) => existsSync(join(build, file))))?.[0]
}

/** Links are not followed, as they could lead out of the build. */
function* walk(folder: string, passOver: string[], prefix = ''): Iterable<string> {
  for (const entry of readdirSync(join(folder, prefix), { withFileTypes: true })) {
    if (passOver.includes(join(folder, prefix, entry.name))) continue
    if (entry.isDirectory()) yield* walk(folder, passOver, `${prefix}${entry.name}/`)
    else if (entry.isFile() && isScriptMap(prefix + entry.name)) yield prefix + entry.name
  }
}

/** A folder such as `dist` may hold a build for each platform. */
function buildsIn(folder: string): string[] {
  if (platformOf(folder)) return [folder]
  return readdirSync(folder, { withFileTypes: true })
    .filter((entry) => entry.isDirectory())
    .flatMap(({ name }) => buildsIn(join(folder, name)))
}

function readMapsIn(folder: string, platform: string, passOver: string[] = []): MapFile[] {
  const paths: string[] = []
  for (const path of walk(folder, passOver)) {
    if (paths.push(path) > MAX_MAPS) throw new Failure(`${shortPath(folder)} has over ${MAX_MAPS} source maps.`)
  }
  const maps = paths.sort().map((path) => {
    const file = join(folder, path)
    return { path, bytes: statSync(file).size, origin: shortPath(file), read: () => readFile(file) }
  })
  return nameMaps(maps, platform)
}

function mapFolderOf(build: string): string {
  const aside = join(dirname(build), UNI_MAPS, basename(build))
  return existsSync(aside) ? aside : build
}

function readBuild(build: string, platform = platformOf(build) ?? ''): MapFile[] {
  return readMapsIn(mapFolderOf(build), platform)
}

/** A site with no `index.html` of its own can have folders that have one, and so look like builds. */
function isSite(folder: string, builds: string[]): boolean {
  return (
    readdirSync(folder).some((name) => name.endsWith('.html')) && builds.every((build) => platformOf(build) === 'web')
  )
}

export function readFolderMaps(folder: string, platform: string | undefined): MapFile[] {
  if (existsSync(join(folder, 'node_modules')) && existsSync(join(folder, 'package.json'))) {
    throw new Failure(`${shortPath(folder)} is a project. Give --maps the folder that it is built into, such as dist.`)
  }
  if (basename(dirname(folder)) === UNI_MAPS) {
    return readMapsIn(folder, platform ?? platformOf(join(folder, '../..', basename(folder))) ?? '')
  }
  const builds = buildsIn(folder).filter((build) => build !== folder)
  const maps = builds.flatMap((build) => readBuild(build))
  if (!maps.length) return readBuild(folder, platform)
  const strays = readMapsIn(folder, '', builds.map(mapFolderOf))
  if (strays.length && isSite(folder, builds)) return readBuild(folder, platform ?? 'web')
  if (strays.length && !platform) {
    const count = counted(strays.length, 'source map')
    console.error(
      `warning: Left out ${count} of no known build, such as ${strays[0].origin}. Give --maps that build's folder too.`,
    )
  }
  const chosen = maps.filter((map) => !platform || map.platform === platform)
  if (chosen.length) return chosen
  throw new Failure(
    `${shortPath(folder)} holds builds, and none has maps for ${platform}. Name the build's own folder.`,
  )
}
