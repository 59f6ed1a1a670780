import type { PushedPlan } from '../../../../src/plan/release'
import type { Props } from '../../../../src/protocol/event'
import type { Check, Flag } from './check'
import type { PropChange, Signal } from './contract'
import { describePlatform, describeSignal, quoted } from './describe'
import {
  addTo,
  compare,
  isSilent,
  onPlatform,
  platformsToTest,
  totalOf,
  type Cell,
  type Comparison,
  type Tally,
} from './evidence'
import { idOf } from './signals'

/** Of each signal. An app that uses ids as keys has more. */
const MAX_PROPS = 50

/** How many events had a prop, and how many had it with each type. */
interface PropTally {
  present: Tally
  types: Map<string, Tally>
}

export interface PropCheck {
  add(signal: Signal, cell: Cell, props: Props): void
  finish(): Check<PropChange>
}

function entryOf<Key, Value>(map: Map<Key, Value>, key: Key, make: () => NoInfer<Value>): Value {
  if (!map.has(key)) map.set(key, make())
  return map.get(key)!
}

const noTally = (): Tally => new Map()

function usualType({ types }: PropTally, side: Cell['side'], platform: string): string {
  const countOf = (type: string): number => totalOf(onPlatform(types.get(type)!, platform), side)
  return [...types.keys()].sort((one, other) => countOf(other) - countOf(one))[0]
}

interface Measured {
  change: PropChange
  ofProp: Comparison
  ofType: Comparison
}

function measure(signal: Signal, prop: string, platform: string, events: Tally, tally: PropTally): Measured {
  const [before, now] = [usualType(tally, 'before', platform), usualType(tally, 'now', platform)]
  return {
    change: { ...signal, platform, prop, before, now },
    ofProp: compare(tally.present, onPlatform(events, platform)),
    ofType: compare(tally.types.get(before)!, onPlatform(tally.present, platform)),
  }
}

function flagOf(change: PropChange): Flag {
  const { prop, before, now } = change
  const kind = now ? 'changed-type' : 'lost-prop'
  const what = now ? `has the prop ${quoted(prop)} as ${now}, where it was ${before}` : `lost the prop ${quoted(prop)}`
  return {
    id: `${kind} ${idOf(change)} ${prop}`,
    kind,
    text: `${describeSignal(change)} ${what}${describePlatform(change)}`,
  }
}

/** A prop is lost when it goes silent among its events, and changed when its usual type does among its values. */
export function startPropCheck(plan: PushedPlan | undefined): PropCheck {
  const signals = new Map<Signal, { events: Tally; props: Map<string, PropTally> }>()

  function wasRemoved({ type, name }: Signal, prop: string): boolean {
    const declared = type === 'custom' && plan?.events.find((event) => event.name === name)?.props
    return !!declared && !declared.some(([key]) => key === prop)
  }

  return {
    add(signal, cell, props) {
      const known = entryOf(signals, signal, () => ({ events: noTally(), props: new Map() }))
      addTo(known.events, cell, 1)
      for (const [key, value] of Object.entries(props)) {
        if (value === null || (known.props.size >= MAX_PROPS && !known.props.has(key))) continue
        const { present, types } = entryOf(known.props, key, () => ({ present: noTally(), types: new Map() }))
        addTo(present, cell, 1)
        addTo(entryOf(types, Array.isArray(value) ? 'array' : typeof value, noTally), cell, 1)
      }
    },
    finish() {
      const compared = [...signals].flatMap(([signal, { events, props }]) =>
        [...props]
          .filter(([prop, { present }]) => totalOf(present, 'before') && !wasRemoved(signal, prop))
          .map(([prop, tally]) =>
            platformsToTest(events).map((platform) => measure(signal, prop, platform, events, tally)),
          ),
      )
      return {
        tests: 2 * compared.flat().length,
        judge(needed) {
          const changesIn = ({ change, ofProp, ofType }: Measured): PropChange[] => {
            if (isSilent(ofProp, needed)) return [{ ...change, now: '' }]
            return isSilent(ofType, needed) ? [change] : []
          }
          const rows = compared
            .flatMap((measures) => measures.flatMap(changesIn).slice(0, 1))
            .sort((one, other) => (idOf(one) + one.prop < idOf(other) + other.prop ? -1 : 1))
          return { rows, flags: rows.map(flagOf) }
        },
      }
    },
  }
}
