import type { Verdict } from '../../../../src/plan/release'

export type Flag = Verdict['flags'][number]

/** A part of the report. How much evidence a flag needs depends on the tests of all the parts, so judging comes last. */
export interface Check<Row> {
  tests: number
  judge(needed: number): { rows: Row[]; flags: Flag[] }
}
