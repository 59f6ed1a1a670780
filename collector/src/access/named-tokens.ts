import { hash } from 'node:crypto'
import { UsageError } from '../errors'
import { sql } from '../store/sql'
import type { Reader, Store } from '../store/store'
import { TABLES, type Row } from '../store/tables'
import { newSecret } from '../token'
import type { Access, Role } from './access'

/** It tells a named token from a guess at the main one without a query, and lets a secret scanner find a leaked one. */
export const NAMED_TOKEN_PREFIX = 'tapmark_'

export interface NamedToken extends Access {
  name: string
  digest: string
  madeAt: number
}

/** A token is 192 random bits, so a slow or salted hash would add nothing. */
export function digestOfToken(token: string): string {
  return hash('sha256', token)
}

/** Revoking adds a row, and deletes none, so that restoring an older backup does not bring the token back. */
async function liveRows(store: Reader): Promise<Row<'tokens'>[]> {
  const rows = await store.query(sql`SELECT * FROM tokens ORDER BY name, made_at`, TABLES.tokens)
  const revoked = new Set(rows.filter((row) => row.revoked_at).map((row) => row.digest))
  return rows.filter((row) => !revoked.has(row.digest))
}

export async function listTokens(store: Reader): Promise<NamedToken[]> {
  return (await liveRows(store)).map(({ name, digest, role, apps, made_at }) => ({
    name,
    digest,
    role: role as Role,
    apps: JSON.parse(apps),
    madeAt: made_at,
  }))
}

/** Returns the token, which is not kept. */
export async function createToken(store: Store, name: string, { role, apps }: Access): Promise<string> {
  if ((await liveRows(store)).some((row) => row.name === name)) {
    throw new UsageError(`There is a token named ${name}. Revoke it first, or choose another name.`)
  }
  const token = NAMED_TOKEN_PREFIX + newSecret()
  const row = { digest: digestOfToken(token), name, role, apps: JSON.stringify(apps) }
  await store.put('tokens', [{ ...row, made_at: Date.now(), revoked_at: 0 }])
  return token
}

export async function revokeToken(store: Store, name: string): Promise<void> {
  const rows = (await liveRows(store)).filter((row) => row.name === name)
  if (!rows.length) throw new UsageError(`There is no token named ${name}. "token list" shows the names.`)
  await store.put(
    'tokens',
    rows.map((row) => ({ ...row, revoked_at: Date.now() })),
  )
}

/** `tapmark push` reads its token from TAPMARK_TOKEN too, so a shell can hand a named one to `serve`. */
export async function refuseAsMainToken(store: Reader, token: string): Promise<void> {
  const [named] = await store.query(sql`SELECT name FROM tokens WHERE digest = ${digestOfToken(token)}`, {
    name: 'text',
  })
  if (!named) return
  throw new UsageError(
    `The main token is the named token ${named.name}, which would lose its limits. Unset TAPMARK_TOKEN, or give another --token.`,
  )
}
