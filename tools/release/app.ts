// What a project's source says of its release. As for `check`, it is read and never run.
import { PROP_TYPE, type PushedPlan, type PushedProp } from '../../src/plan/release'
import { findInits, findPlan } from '../check/find-plan'
import { readPlan } from '../check/read-plan'
import { createReader, readProject } from '../project/detect'
import type { Location } from '../source/text'
import { ABSENT, entriesOf, isFalsy, member, textOf, type Value } from '../source/value'

export interface App {
  /** An option of `init`, if every call gives it as the same fixed text. */
  option(name: 'appId' | 'appVersion'): string | undefined
  /** Nothing, for an app that runs without a plan. */
  plan(file?: string): PushedPlan | undefined
}

function readProp(value: Value): PushedProp | undefined {
  if (value.kind === 'literal') return PROP_TYPE.test(`${value.value}`) ? (value.value as PushedProp) : undefined
  if (value.kind !== 'array' || value.isOpen) return undefined
  const choices = value.items.flatMap((item) => (item.kind === 'literal' ? [item.value ?? null] : []))
  return choices.length === value.items.length ? (choices as PushedProp) : undefined
}

function readEvents(plan: Value): Pick<PushedPlan, 'events' | 'areEventsOpen'> {
  const declared = member((plan.kind === 'object' && plan.planOptions) || ABSENT, 'events')
  const keysOf = (value: Value): string[] => [...new Set(entriesOf(value).entries.map(({ key }) => key))]
  const events = keysOf(declared).map((name) => {
    const event = member(declared, name)
    const props = keysOf(event).flatMap((key): [string, PushedProp][] => {
      const prop = readProp(member(event, key))
      return prop ? [[key, prop]] : []
    })
    const isWhole = !entriesOf(event).isOpen && props.length === keysOf(event).length
    return { name, props: isWhole ? props : undefined }
  })
  return { events, areEventsOpen: isFalsy(declared) || entriesOf(declared).isOpen }
}

function toPushedPlan(value: Value, at: Location): PushedPlan {
  const { pages, isOpen } = readPlan(value, at)
  return {
    version: 1,
    pages: pages.map(({ key, sn, title, elements, shares, isOpen }) => ({
      path: key,
      sn,
      title,
      elements: elements.map(({ key, sn, hasExposure }) => ({ key, sn, hasExposure })),
      shares: shares.map(({ key, sn }) => ({ key, sn })),
      isOpen,
    })),
    isOpen,
    ...readEvents(value),
  }
}

function readApp(root: string): App {
  const reader = createReader()
  const project = readProject(reader, root)
  const { options } = findInits(reader, project)
  return {
    option(name) {
      const texts = new Set(options.map((each) => textOf(member(each, name))))
      return texts.size === 1 ? [...texts][0] : undefined
    },
    plan(file) {
      const { value, at, unplannedInit } = findPlan(reader, project, root, file)
      return value && !unplannedInit ? toPushedPlan(value, at) : undefined
    },
  }
}

/** The project is read when it is first asked about, as a command that is given all that it needs runs without one. */
export function appIn(root: string): App {
  let read: App | undefined
  const app = (): App => (read ??= readApp(root))
  return { option: (name) => app().option(name), plan: (file) => app().plan(file) }
}
