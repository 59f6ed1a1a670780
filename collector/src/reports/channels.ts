import { sql, type Sql } from '../store/sql'
import { counterTree } from './counter-tree'
import { prop } from './functions'
import { MAX_ROWS } from './limits'
import type { FilterName } from './options'
import { inWholeSessions, IS_ENTRANCE, without, type Answer, type Question } from './scope'

const REACH = { sessions: 'number', visitors: 'number' } as const

export async function channels(question: Question): Answer<'channels'> {
  const { store, scope } = question

  /** `columns` names the prop's value `channel`. */
  function reach(filter: FilterName, propName: string, columns: Sql, groups: Sql): Sql {
    return sql`
      SELECT ${columns}, count(*) AS sessions, count(DISTINCT device_key) AS visitors FROM (
        SELECT DISTINCT platform, ${prop(propName)} AS channel, session_key, device_key FROM events
        WHERE ${inWholeSessions(without(scope, filter))} AND ${IS_ENTRANCE} AND props LIKE ${`%"${propName}"%`}
      ) AS entrances
      WHERE channel <> '' GROUP BY ${groups} ORDER BY sessions DESC, ${groups} LIMIT ${MAX_ROWS}`
  }
  const named = (filter: FilterName, propName: string): Sql =>
    reach(filter, propName, sql`channel AS name`, sql`channel`)

  const [counters, scenes, utmSources, utmCampaigns, referrerApps] = await Promise.all([
    counterTree(question),
    // Each host numbers its scenes in its own way.
    store.query(reach('scene', 'scene', sql`platform, channel AS scene`, sql`platform, channel`), {
      platform: 'text',
      scene: 'text',
      ...REACH,
    }),
    store.query(named('utmSource', 'utm_source'), { name: 'text', ...REACH }),
    store.query(named('utmCampaign', 'utm_campaign'), { name: 'text', ...REACH }),
    store.query(named('referrerAppId', 'referrer_app_id'), { name: 'text', ...REACH }),
  ])
  return { scenes, utmSources, utmCampaigns, referrerApps, counters }
}
