import type { Props } from '../protocol/event'
import type { EventsConf, PropConf } from './event-types'

export function fits(conf: PropConf, value: unknown): boolean {
  if (typeof conf !== 'string') return conf.indexOf((value ?? undefined) as never) >= 0
  if (value == null) return conf.endsWith('?')
  const type = conf.replace('?', '')
  return type === 'any' || type === typeof value || (type === 'array' && Array.isArray(value))
}

export function describeProp(conf: PropConf): string {
  return typeof conf === 'string' ? conf.replace('?', '') : conf.filter((each) => each != null).join(' | ')
}

/** How a custom event departs from its declaration. The texts hold no value, so each is shown once. */
export function findEventFaults(events: EventsConf, name: string, props: Props): string[] {
  if (Object.keys(events).indexOf(name) < 0) return ["it is not among the plan's events"]
  const declared = Object.keys(events[name])
  const faults = Object.keys(props)
    .filter((key) => props[key] !== undefined && declared.indexOf(key) < 0)
    .map((key) => `the prop "${key}" is not declared`)
  for (const key of declared) {
    const conf = events[name][key]
    if (fits(conf, props[key])) continue
    faults.push(`the prop "${key}" ${props[key] == null ? 'is missing' : `must be ${describeProp(conf)}`}`)
  }
  return faults
}
