import { describeProp, fits } from '../../../../src/plan/event-faults'
import type { PushedPlan, PushedProp } from '../../../../src/plan/release'
import type { Props } from '../../../../src/protocol/event'
import type { Misdeclared } from './contract'

/** Of each event. An app that uses ids as keys has more. */
const MAX_FAULTS = 20

export interface DeclarationCheck {
  add(name: string, props: Props): void
  finish(): Misdeclared[]
}

type Fault = Pick<Misdeclared, 'prop' | 'fault' | 'declared'>

function findFaults(declarations: Map<string, PushedProp>, props: Props, commonKeys: Set<string>): Fault[] {
  const values = new Map(Object.entries(props))
  const undeclared = [...values.keys()].filter((prop) => !declarations.has(prop) && !commonKeys.has(prop))
  const misfits = [...declarations].flatMap(([prop, declared]): Fault[] => {
    const conf = typeof declared === 'string' ? declared : declared.map((each) => each ?? undefined)
    if (fits(conf, values.get(prop))) return []
    return [{ prop, fault: values.get(prop) == null ? 'missing' : 'mistyped', declared: describeProp(conf) }]
  })
  return [...misfits, ...undeclared.map((prop): Fault => ({ prop, fault: 'undeclared', declared: '' }))]
}

/** Holds custom events to their declarations, as the runtime's `debug` does. `commonKeys` need none. */
export function startDeclarationCheck(plan: PushedPlan | undefined, commonKeys: Set<string>): DeclarationCheck {
  const declared = (plan?.events ?? []).flatMap(({ name, props }) =>
    props ? [{ name, declarations: new Map(props), events: 0, faults: new Map<string, [Fault, number]>() }] : [],
  )
  const byName = new Map(declared.map((each) => [each.name, each]))

  return {
    add(name, props) {
      const event = byName.get(name)
      if (!event) return
      const { declarations, faults } = event
      event.events++
      for (const fault of findFaults(declarations, props, commonKeys)) {
        const key = `${fault.prop} ${fault.fault}`
        if (faults.has(key) || faults.size < MAX_FAULTS) faults.set(key, [fault, (faults.get(key)?.[1] ?? 0) + 1])
      }
    },
    finish: () =>
      declared.flatMap(({ name, events, faults }) =>
        [...faults.keys()].sort().map((key) => {
          const [fault, count] = faults.get(key)!
          return { name, ...fault, share: count / events }
        }),
      ),
  }
}
