// Sees the handlers that a library, or the app, puts on a page or a component after it was made.

import { ownFunction, patch } from '../../src/guard/patch'
import { isWrapper, wrap, type AnyFunction, type Observer } from '../../src/guard/wrap'
import { announce } from '../../src/runtime/signals'
import { isFunction, isObject } from '../../src/values/snapshot'
import { systemClock } from '../system-clock'
import { enterTrigger, noteCall } from './causes'
import { framework } from './frameworks'
import { eventAmong, handleEvent } from './handlers'
import { mayBeFromSetup } from './mpx'

interface Watched {
  /** The functions that the host put there: its own, and those of the definition, which are wrapped already. */
  original: Set<unknown>
  keyCount: number
}

const watched = new WeakMap<object, Watched>()
const observedGetters = new WeakSet<object>()
/** How many of the app's methods and lifetimes are running. */
let appCalls = 0

/** While an event is dispatched it is the host that reads the instances, although a method of the app's is running. */
const observeTriggerEvent: Observer = (self) => {
  const outerCalls = appCalls
  const leave = enterTrigger(self as object)
  appCalls = 0
  return () => {
    appCalls = outerCalls
    leave()
  }
}

/** Call before any of the app's code has had the instance. Other values are passed over. */
function meetInstance(instance: unknown): void {
  if (!isObject(instance) || watched.has(instance) || !isFunction(instance.setData)) return
  if (instance.triggerEvent) patch(instance, 'triggerEvent', observeTriggerEvent)
  // The code that sets data may not be done with its function yet, so the look waits for its task to end.
  patch(instance, 'setData', () => {
    if (!appCalls && hasNewKeys(instance)) systemClock.after(0, () => observeInstanceHandlers(instance))
  })
  announce('instance', instance)
  const keys = Object.keys(instance)
  watched.set(instance, { original: new Set(keys.map((key) => ownFunction(instance, key))), keyCount: keys.length })
}

function hasNewKeys(instance: object): boolean {
  return Object.keys(instance).length !== watched.get(instance)?.keyCount
}

/**
 * The app may have given the function to `on`, and will give it to `off`. So its methods and lifetimes go on reading the
 * function itself, and only the host, which looks a handler up outside them, gets the wrapper.
 */
function observeProperty(instance: object, key: string, initial: AnyFunction): void {
  let value: unknown
  let forHost: unknown

  const observerOf = (handler: AnyFunction): Observer =>
    framework().observeHandler?.(handler, instance, key) || observeMethod(key)

  function set(next: unknown): void {
    value = next
    forHost = isFunction(next) ? shareProperties(wrap(next, observerOf(next)), next) : next
  }

  set(initial)
  const get = (): unknown => (appCalls ? value : forHost)
  Reflect.defineProperty(instance, key, { get, set, enumerable: true, configurable: true })
}

/** The same for a function behind a getter, which is not run early to see what it gives. */
function observeGetter(instance: object, key: string): void {
  const { get: original } = Object.getOwnPropertyDescriptor(instance, key)!
  if (!original || observedGetters.has(original)) return

  function get(): unknown {
    const value = original!.call(instance)
    return appCalls || !isFunction(value) ? value : wrap(value, observeMethod(key))
  }

  observedGetters.add(get)
  Reflect.defineProperty(instance, key, { get })
}

/** A framework may update a handler by setting a property of the function that it finds. */
function shareProperties(wrapper: AnyFunction, original: AnyFunction): AnyFunction {
  for (const key of Object.keys(original)) {
    const get = (): unknown => Reflect.get(original, key)
    Reflect.defineProperty(wrapper, key, { get, set: (value) => Reflect.set(original, key, value), enumerable: true })
  }
  return wrapper
}

/** Observes the functions that the instance has gained. It runs by itself after the app's calls and after `setData`. */
export function observeInstanceHandlers(instance: object): void {
  const known = watched.get(instance)
  if (!known) return
  const keys = Object.keys(instance)
  known.keyCount = keys.length
  for (const key of keys) {
    const value = ownFunction(instance, key)
    if (value && !known.original.has(value) && !isWrapper(value)) observeProperty(instance, key, value)
    else if (!value && mayBeFromSetup(instance, key)) observeGetter(instance, key)
  }
}

/** For a lifetime or a page's hook, which may also replace a method. */
export const observeLifetime: Observer = (self) => {
  meetInstance(self)
  appCalls++
  return () => {
    appCalls--
    observeInstanceHandlers(self as object)
  }
}

/** For the method `name`. A call with a host event claims the user's action, and any other call goes to `hook`. */
export function observeMethod(name: string, hook?: Observer): Observer {
  return (self, args) => {
    const event = eventAmong(args)
    meetInstance(self)
    noteCall(self)
    const after = event ? handleEvent(event, self as object, name) : hook?.(self, args)
    appCalls++
    return (result, replace) => {
      appCalls--
      after?.(result, replace)
      if (watched.has(self as object) && (hook || hasNewKeys(self as object))) observeInstanceHandlers(self as object)
    }
  }
}
