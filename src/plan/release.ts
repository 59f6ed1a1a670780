// What `tapmark push` and `tapmark verdict` exchange with the collector. No app loads this.
import type { PropConf } from './event-types'

const MIB = 1024 * 1024

/** Sizes are those of the unpacked files. */
export const MAX_PLAN_BYTES = MIB
export const MAX_MAP_BYTES = 32 * MIB
/** These two are for all of a version's maps, over all platforms and pushes. */
export const MAX_MAPS = 5_000
export const MAX_RELEASE_BYTES = 512 * MIB

export const inMib = (bytes: number): string => `${bytes / MIB} MiB`

/** A `map` is a bundler's. A `wechat-map` is from WeChat's zip, and undoes what WeChat did to the bundler's files. */
export const FILE_KINDS = ['plan', 'map', 'wechat-map'] as const
export type FileKind = (typeof FILE_KINDS)[number]

/** A map's source as a path in the project, without the bundler's scheme, project name, query or way up from the build. */
export function sourcePathOf(source: string): string {
  return source
    .replace(/\\/g, '/')
    .replace(/^[\w-]+:\/\/(@[^/]*\/)?[^/]*\//, '')
    .replace(/\?.*/, '')
    .replace(/^(\.{0,2}\/)+/, '')
}

/** `sn` is unset where it is known only at run time. */
export interface PushedElement {
  key: string
  sn?: string
  hasExposure: boolean
}

/** `isOpen` says that there may be more than could be read without running the app. */
export interface PushedPage {
  path: string
  sn?: string
  title?: string
  elements: PushedElement[]
  shares: { key: string; sn?: string }[]
  isOpen: boolean
}

export const PROP_TYPE = /^(string|number|boolean|object|array|any)\??$/

/** JSON has no `undefined`, so a list of allowed values has `null` in its place. */
export type PushedProp = Extract<PropConf, string> | (string | number | boolean | null)[]

export interface PushedPlan {
  version: 1
  pages: PushedPage[]
  isOpen: boolean
  /** `props` is unset where they could not all be read. */
  events: { name: string; props?: [key: string, declared: PushedProp][] }[]
  /** Also true for a plan that declares no events. */
  areEventsOpen: boolean
}

export type FlagKind = 'silent' | 'doubled' | 'lost-prop' | 'changed-type' | 'new-error' | 'slower'

export interface Version {
  appVersion: string
  events: number
  /** Its events on each platform that has any. */
  platforms: Record<string, number>
  /** Of its earliest and its latest event, or '' for none. */
  firstDay: string
  lastDay: string
  hasPlan: boolean
  maps: number
}

/** What a version is compared with. */
export interface Earlier {
  against: string
  /** By platform, the version that stands in for `against` there, as when a hotfix went to one platform alone. */
  againstOn: Record<string, string>
}

/** The head of `reports/releases`. A version is '' where there is none. */
export interface Verdict extends Earlier {
  appId: string
  appVersion: string
  verdict: 'flagged' | 'clear' | 'too-early'
  sessions: { before: number; now: number }
  /** The newest first. */
  versions: Version[]
  /** `id` stays the same as more events arrive. */
  flags: { id: string; kind: FlagKind; text: string }[]
  /** Those that are new, whether or not they are flags. */
  errors: { wordings: string[]; count: number; isFlagged: boolean }[]
}

/** Names what a version was compared with, as in `1.0.1 (wechat: 1.0.0)`. */
export function nameEarlier({ against, againstOn }: Earlier): string {
  const others = Object.keys(againstOn).map((platform) => `${platform}: ${againstOn[platform]}`)
  return others.length ? `${against} (${others.join(', ')})` : against
}
