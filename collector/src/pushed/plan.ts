import { z } from 'zod'
import { PROP_TYPE, type PushedPlan } from '../../../src/plan/release'
import { sql } from '../store/sql'
import type { Reader } from '../store/store'
import { listFiles, readFile } from './files'

const sn = z.string().optional()
const prop = z.union([z.string().regex(PROP_TYPE), z.array(z.union([z.string(), z.number(), z.boolean(), z.null()]))])

export const PLAN_SHAPE = z.object({
  version: z.literal(1, 'this collector reads version 1: upgrade it'),
  pages: z.array(
    z.object({
      path: z.string(),
      sn,
      title: z.string().optional(),
      elements: z.array(z.object({ key: z.string(), sn, hasExposure: z.boolean() })),
      shares: z.array(z.object({ key: z.string(), sn })),
      isOpen: z.boolean(),
    }),
  ),
  isOpen: z.boolean(),
  events: z.array(z.object({ name: z.string(), props: z.array(z.tuple([z.string(), prop])).optional() })),
  areEventsOpen: z.boolean(),
})

export async function readPlan(store: Reader, appId: string, appVersion: string): Promise<PushedPlan | undefined> {
  const [file] = await listFiles(store, sql`app_id = ${appId} AND app_version = ${appVersion} AND kind = 'plan'`)
  const text = file && (await readFile(store, file))
  return text ? JSON.parse(text) : undefined
}
