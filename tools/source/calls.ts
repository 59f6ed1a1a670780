import { concat, entriesOf, isFalsy, itemsOf, member, merge, textOf, UNKNOWN, type Entry, type Value } from './value'

/** Calls that give back their first argument. */
const IDENTITY = /^(define(TrackingConf|AppConfig|PageConfig|Config)|freeze|seal)$/

function fromEntries(pairs: Value): Value {
  const { items, isOpen } = itemsOf(pairs)
  const entries = items.flatMap((pair): Entry[] => {
    const key = member(pair, '0')
    return key.kind === 'literal' ? [{ key: `${key.value}`, at: key.at, value: member(pair, '1') }] : []
  })
  return { kind: 'object', entries, isOpen: isOpen || entries.length < items.length }
}

function callOnList(name: string, list: Value, args: Value[]): Value {
  const { items, isOpen } = itemsOf(list)
  const [callback] = args
  if (name === 'concat') {
    return concat([
      list,
      ...args.map((each): Value => (textOf(each) ? { kind: 'array', items: [each], isOpen: false } : each)),
    ])
  }
  // What a filter keeps is not known, and keeping too much raises no alarm.
  if (name === 'filter') return { kind: 'array', items: items.filter((item) => !isFalsy(item)), isOpen }
  if (callback?.kind !== 'function' || !/^(map|flatMap)$/.test(name)) return UNKNOWN
  const results = items.map((item, index) =>
    callback.call([item, isOpen ? UNKNOWN : { kind: 'literal', value: index, at: { file: '', line: 0 } }]),
  )
  return concat([
    { kind: 'array', items: [], isOpen },
    ...(name === 'map' ? [{ kind: 'array' as const, items: results, isOpen }] : results),
  ])
}

/** The built-in and library calls that configs are written with. `receiver` is read only for a list's methods. */
export function callKnown(name: string, receiver: () => Value, args: Value[]): Value | undefined {
  const [first = UNKNOWN] = args
  if (name === 'defineTrackingConf' && first.kind === 'object') return { ...first, planOptions: args[1] }
  if (IDENTITY.test(name)) return first
  switch (name) {
    case 'assign':
      return merge(args)
    case 'fromEntries':
      return fromEntries(first)
    case 'values': {
      const { entries, isOpen } = entriesOf(first)
      return { kind: 'array', items: entries.map((entry) => entry.value), isOpen }
    }
    case 'concat':
    case 'filter':
    case 'map':
    case 'flatMap':
      return callOnList(name, receiver(), args)
    default:
      return undefined
  }
}
