// What a token may do.
import { Refusal } from '../errors'

/** `events` is raw events, and the ids of users, devices and sessions. */
export type Power = 'reports' | 'events' | 'push'

const ROLES = {
  full: ['reports', 'events', 'push'],
  reports: ['reports'],
  push: ['push'],
} as const satisfies Record<string, Power[]>

export type Role = keyof typeof ROLES

export interface Access {
  role: Role
  /** Empty stands for every app. */
  apps: string[]
}

export const FULL_ACCESS: Access = { role: 'full', apps: [] }

const LACKS: Record<Power, string> = {
  reports: 'This token may only push releases',
  events: 'This token may not see raw events, or the ids of users and devices',
  push: 'This token may not push releases',
}

export function may({ role }: Access, power: Power): boolean {
  // A role that a later version made has no powers here.
  const powers: readonly Power[] = ROLES[role] ?? []
  return powers.includes(power)
}

export function requirePower(access: Access, power: Power): void {
  if (!may(access, power)) throw new Refusal(403, LACKS[access.role === 'push' ? 'reports' : power])
}

/** With no `appId`, it asks for every app. */
export function requireApp({ apps }: Access, appId?: string): void {
  if (apps.length && !apps.includes(appId ?? '')) {
    throw new Refusal(403, `This token is limited to the app${apps.length > 1 ? 's' : ''} ${apps.join(', ')}`)
  }
}
