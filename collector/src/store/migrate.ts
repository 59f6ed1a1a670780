import { canonicalZone, DEFAULT_TIME_ZONE } from '../calendar'
import { UsageError } from '../errors'
import { log } from '../log'

/** Facts about a store, in its table `meta`. */
export interface Meta {
  get(name: string): Promise<string | undefined>
  set(name: string, value: string): Promise<void>
}

/** Applies the migrations that the store lacks. `apply` must also record `version`, as `schema_version`. */
export async function migrate<Migration>(
  meta: Meta,
  migrations: Migration[],
  apply: (migration: Migration, version: number) => Promise<void>,
): Promise<void> {
  const found = Number((await meta.get('schema_version')) ?? 0)
  if (found > migrations.length) {
    throw new UsageError(
      `The store has schema version ${found}, and this collector knows up to ${migrations.length}. Upgrade tapmark-collector.`,
    )
  }
  for (let version = found + 1; version <= migrations.length; version++) await apply(migrations[version - 1], version)
  if (found && found < migrations.length) {
    log(
      `Upgraded the store from schema version ${found} to ${migrations.length}. To go back to an earlier collector, use "backup --schema-version ${found}".`,
    )
  }
}

export function checkTimeZone(kept: string | undefined, wanted: string | undefined): void {
  if (kept && wanted && canonicalZone(kept) !== canonicalZone(wanted)) {
    throw new UsageError(`The store cuts its days in ${kept}, not ${wanted}. A store keeps the zone it was made with.`)
  }
}

/** A store keeps the zone that it was made with, as its rows and totals are already cut into days. */
export async function settleTimeZone(meta: Meta, wanted: string | undefined): Promise<string> {
  const kept = await meta.get('time_zone')
  checkTimeZone(kept, wanted)
  const zone = kept ?? wanted ?? DEFAULT_TIME_ZONE
  if (!kept) await meta.set('time_zone', zone)
  return zone
}
