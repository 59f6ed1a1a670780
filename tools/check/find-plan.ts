import { join } from 'node:path'
import type { Node } from '@babel/types'
import { quote } from '../finding'
import type { Project, Reader } from '../project/project'
import { importsOf } from '../source/imports'
import { reach } from '../source/reach'
import { findImport } from '../source/scope'
import { locate, parentOf, propertiesNamed } from '../source/script'
import { findModules } from '../source/sources'
import { initCalls } from '../source/tapmark'
import { InputError, type Location } from '../source/text'
import { entriesOf, isFalsy, member, optionsOf, textOf, type Value } from '../source/value'

export interface FoundPlan {
  /** Unset when the app has no plan, and asks for none. */
  value?: Value
  at: Location
  /** Whether the app runs in mode `all`, where a mark outside the plan is still reported. */
  reportsAll: boolean
  /** The call of `init`, if it is given no plan. */
  unplannedInit?: Location
}

const NO_PLAN_FIX = 'Name its file with --plan, or start one with `tapmark init`.'

const isObject = (value: Value): boolean => optionsOf(value).some(({ kind }) => kind === 'object')

function readPlanFile({ evaluator }: Reader, file: string): Value {
  const value = [evaluator.exported(file, 'trackingConf'), evaluator.exported(file)].find(isObject)
  if (value) return value
  throw new InputError(
    { file, line: 1 },
    'The file exports no plan that can be read without running it.',
    'Export the plan as an object: export default defineTrackingConf({ ... }).',
  )
}

/** For a plan that the app passes. An unreadable file is blamed only if it is code that the plan may come from. */
function whyUnreadable({ sources }: Reader, plan: Node): InputError {
  const at = locate(plan)
  const specifier = plan.type === 'Identifier' ? findImport(plan, plan.name)?.specifier : undefined
  if (specifier && sources.missing.has(`${at.file} ${specifier}`)) {
    return new InputError(at, `The plan is imported from ${quote(specifier)}, which was not found.`, NO_PLAN_FIX)
  }
  const starts = specifier ? sources.resolve(at.file, specifier) : [at.file]
  const imported = reach(sources, starts).scripts.flatMap((script) =>
    importsOf(script).flatMap((each) => sources.resolve(script.file, each.specifier)),
  )
  const [skipped] = [...starts, ...imported].flatMap((file) => sources.skipped.get(file) ?? [])
  return skipped ?? new InputError(at, 'This plan cannot be read without running the app.', NO_PLAN_FIX)
}

/** The app's calls of `init`, and the options that they give it. */
export function findInits({ evaluator, sources }: Reader, { app }: Project): { calls: Node[]; options: Value[] } {
  const calls = app.scripts.flatMap((script) => initCalls(sources, script))
  return { calls, options: calls.flatMap((call) => call.arguments.slice(0, 1).map(evaluator.value)) }
}

/** The plan that `planFile` names, else the one that the app passes as `trackingConf`, else `trackingConf.*`. */
export function findPlan(reader: Reader, project: Project, root: string, planFile?: string): FoundPlan {
  const { evaluator } = reader
  const { calls, options } = findInits(reader, project)
  const passed = project.app.scripts.flatMap((script) => propertiesNamed(script, 'trackingConf'))
  // The options may reach `init` through a function of the app's.
  const besidePlan = passed.map((node) => evaluator.value(parentOf(parentOf(node)!)!))
  const reportsAll = [...options, ...besidePlan].some((each) => textOf(member(each, 'mode')) === 'all')
  const fromFile = (file: string): FoundPlan => ({
    value: readPlanFile(reader, file),
    at: { file, line: 1 },
    reportsAll,
  })
  if (planFile) return fromFile(planFile)

  for (const node of passed) {
    const value = evaluator.value(node)
    if (isObject(value)) return { value, at: locate(node), reportsAll }
  }
  const isUnplanned =
    options.length && options.every((each) => !entriesOf(each).isOpen && isFalsy(member(each, 'trackingConf')))
  const [file] = [project.sourceRoot, root].flatMap((folder) => findModules(join(folder, 'trackingConf')))
  if (isUnplanned)
    return { at: locate(calls[0]), reportsAll, ...(file && fromFile(file)), unplannedInit: locate(calls[0]) }
  if (file) return fromFile(file)
  if (passed.length) throw whyUnreadable(reader, passed[0])
  throw new InputError({ file: root, line: 0 }, 'No tracking plan was found.', NO_PLAN_FIX)
}
