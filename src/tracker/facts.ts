import { encodeFacts, type Facts } from '../protocol/rows'
import type { State } from '../storage/state'

/** The fields of the state that every event carries. */
const CARRIED = ['deviceId', 'sessionId', 'userId', 'env', 'appVersion', 'props'] as const

/** An event's place among the others, and what was true when it happened. */
export interface Stamp {
  seq: number
  factsRow: string
  /** The event's row has its time as an offset from this. */
  baseTime: number
}

export interface Stamper {
  stamp(state: State): Stamp
  /** A recent base keeps offsets short. Each new one costs a batch a facts row. */
  rebase(time: number): void
  deviceChanged(): void
}

/** Events share one encoded facts row for as long as no fact changes. */
export function createStamper(fixed: Pick<Facts, 'launch' | 'appId' | 'platform' | 'device'>): Stamper {
  let seq = 0
  let baseTime = 0
  let encoded: { state: State; row: string } | undefined

  return {
    stamp(state) {
      if (!encoded || CARRIED.some((field) => state[field] !== encoded!.state[field])) {
        encoded = { state: { ...state }, row: encodeFacts({ ...state, ...fixed, baseTime }) }
      }
      return { seq: seq++, factsRow: encoded.row, baseTime }
    },
    rebase(time) {
      baseTime = time
      encoded = undefined
    },
    deviceChanged() {
      encoded = undefined
    },
  }
}
