// Reads what a template has put on a component's tag. On H5 even a `<view>` is a component.
import type { Props } from '../../../src/protocol/event'
import { parentOf, type Vm } from '../vm'

export interface WebVm extends Vm {
  $el?: Node | null
  $attrs: Props
  $emit(name: string, ...args: unknown[]): unknown
  /** The rest are Vue 2's. */
  $listeners?: Props
  $vnode?: { data?: { on?: Props } }
  _vnode?: { tag?: string }
}

/** Those that uni-app leaves to the browser. */
const DOM_EVENTS = ['click', 'longpress']

/** `onUpdate:modelValue` listens to `update:modelValue`, and `onClickOnce` to `click`. */
export function eventOf(prop: string): string | undefined {
  const [, first, rest] = /^on(?!Vnode)([A-Z])(.*?)(Once|Capture|Passive)*$/.exec(prop) || []
  return first && first.toLowerCase() + rest
}

export function isBuiltIn(vm: WebVm): boolean {
  return vm.$ ? !!vm.$options.__reserved : /^uni-/.test(vm._vnode?.tag || '')
}

export function attributesOf(vm: WebVm): Props {
  return (vm.$ ? vm.$.vnode.props : vm.$attrs) || {}
}

/** The `data-*` values with their types, as a mini-program has them. */
export function datasetOf(vm: WebVm): Props {
  const attributes = attributesOf(vm)
  const dataset: Props = {}
  for (const name in attributes) {
    if (!name.startsWith('data-') || attributes[name] == null) continue
    const key = name.slice('data-'.length).toLowerCase()
    dataset[key.replace(/-([a-z])/g, (_, letter) => letter.toUpperCase())] = attributes[name]
  }
  return dataset
}

/** Every event that the tag listens to. Vue 2 puts signs for modifiers ahead of a name. */
export function listenersOf(vm: WebVm): string[] {
  const names = vm.$ ? Object.keys(attributesOf(vm)).map(eventOf) : Object.keys(vm.$listeners || {})
  return (names.filter(Boolean) as string[]).map((name) => name.replace(/^[&~!]+/, ''))
}

/** The browser's events that the tag listens to. Vue 3 passes on what a component does not declare, and Vue 2 `.native`. */
export function domListenersOf(vm: WebVm): string[] {
  const declared = Object.keys((vm.$?.emitsOptions as Props | null) || {})
  const passedOn = vm.$ || isBuiltIn(vm) ? listenersOf(vm).filter((name) => declared.indexOf(name) < 0) : []
  return passedOn.concat(Object.keys(vm.$vnode?.data?.on || {})).filter((name) => DOM_EVENTS.indexOf(name) >= 0)
}

/** `vm`, and the components around it that have the same root element. */
export function ownersFrom(vm: WebVm): WebVm[] {
  const parent = parentOf(vm) as WebVm | undefined
  return parent && parent.$el === vm.$el ? [vm, ...ownersFrom(parent)] : [vm]
}
