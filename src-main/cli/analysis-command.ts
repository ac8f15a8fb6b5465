import type { Command, Option } from 'commander'
import { ANALYSES } from '../../src-core/analyses'
import type { Analysis } from '../../src-core/analyses/analysis'
import type { Setting } from '../../src-core/analyses/settings'
import { UsageError, type Hint } from '../../src-core/errors'
import { CALIBRATION } from '../../src-core/items'
import { stage, type Job } from '../../src-core/jobs/job'
import { runAnalysis, runOnEach, withDefaults } from '../jobs/run-analysis'
import { loadInputs, type InputOptions } from './analysis-inputs'
import {
  enteredFor,
  flagOfSetting,
  noEffect,
  requireEffect,
  settingOption,
  type Options
} from './analysis-options'
import { choicesOf, pathsOf, withDataOptions } from './data-options'
import { exportOptions } from './export-choices'
import { flagsOf } from './flags'
import { idleWarning } from './idle-options'
import { Outputs } from './outputs'
import { repeated } from './parsers'
import { printed } from './printing'
import { requireSeparate, runCommand, withSavingOptions, type Printed } from './run-command'

// The one builder of commands. A command's options and steps follow from what its analyses declare.

const kindsOf = (name: string): string[] =>
  Object.keys(ANALYSES).filter((kind) => ANALYSES[kind].command?.name === name)

export const ANALYSIS_COMMANDS = [
  ...new Set(Object.values(ANALYSES).flatMap(({ command }) => command?.name ?? []))
]

/** An analysis of one calibration also takes the data to fit it to. */
function fitsFirst({ data, calibrations }: Analysis): boolean {
  return !data && calibrations?.count === 'one' && !calibrations.isOptional
}

function chosenBy(kind: string): Hint {
  const { command } = ANALYSES[kind]
  return command && 'chosenBy' in command ? command.chosenBy : {}
}

async function chosenKind(
  kinds: string[],
  files: string[],
  options: InputOptions & Options
): Promise<string> {
  // A saved mapping can choose as an option does.
  const given: Options = { ...(options.mapping && (await choicesOf(files, options))), ...options }
  const isChosen = (kind: string): boolean =>
    Object.entries(chosenBy(kind)).some(([key, value]) =>
      value === null ? key in given : given[key] === value
    )
  const kind = kinds.find(isChosen) ?? kinds[0]
  for (const other of kinds) {
    const { settings } = ANALYSES[other] as Analysis<Options>
    const foreign = Object.keys(enteredFor(ANALYSES[other], options)).find(
      (key) => !(key in ANALYSES[kind].settings || key in chosenBy(other))
    )
    if (foreign)
      throw noEffect(
        flagOfSetting(foreign, settings[foreign]),
        `it needs ${flagsOf(chosenBy(other)).join(' or ')}`
      )
  }
  return kind
}

function requireOneSource(kind: string, kinds: string[], files: string[], options: InputOptions): void {
  const others = kinds.flatMap((each) => flagsOf(chosenBy(each)).map((flag) => `, or ${flag}`))
  if (
    [pathsOf(files, options).length > 0, options.calibration, kind !== kinds[0]].filter(Boolean).length !== 1
  )
    throw new UsageError(
      `Give one source: data (FILE..., or --minus and --plus), --calibration FILE${others.join('')}.`
    )
}

async function run(
  job: Job,
  kinds: string[],
  files: string[],
  options: InputOptions & Options
): Promise<Printed> {
  const kind = await chosenKind(kinds, files, options)
  const mayFit = fitsFirst(ANALYSES[kinds[0]])
  if (mayFit) requireOneSource(kind, kinds, files, options)
  const outputs = new Outputs(mayFit ? [CALIBRATION, kind] : [kind], options)
  requireSeparate(
    [...pathsOf(files, options), ...(options.calibration ?? [])],
    [...outputs.paths, options.report, options.project, options.saveMapping]
  )
  const taker = mayFit && pathsOf(files, options).length > 0 ? CALIBRATION : kind
  const { warnings, ...inputs } = await loadInputs(stage(job, 0, 0.3), taker, files, options)
  outputs.requireSuited(inputs.data)
  const settingsFor = (each: string): object => {
    const entered = enteredFor(ANALYSES[each], options)
    requireEffect(ANALYSES[each], { data: inputs.data?.item.value ?? null, entered })
    return withDefaults(each, entered)
  }
  const [settings, fitSettings] = [settingsFor(kind), mayFit && settingsFor(CALIBRATION)]
  if (mayFit && !inputs.data && (options.model ?? 'auto') !== 'auto')
    warnings.push(idleWarning('--model', 'no data is read'))

  const work = stage(job, inputs.data ? 0.3 : 0, 1)
  const deliver = outputs.rowWriter(stage(work, 0.5, 1))
  const outcome = fitsFirst(ANALYSES[kind])
    ? await runOnEach(
        stage(work, inputs.data ? 0.75 : 0, 1),
        kind,
        settings,
        inputs.data
          ? await runAnalysis(stage(work, 0, 0.75), CALIBRATION, { ...inputs, settings: fitSettings })
          : {
              parts: inputs.calibrations.map((item) => ({
                qubit: item.value.qubit ?? item.name,
                items: [item]
              }))
            }
      )
    : await runAnalysis(work, kind, { ...inputs, settings, deliver })
  warnings.push(...(await outputs.write(job, outcome, inputs.calibrations)))
  return outputs.withUnwrittenRows(await printed(outcome, warnings))
}

export function analysisCommand(program: Command, name: string): void {
  const kinds = kindsOf(name)
  const { command: own, calibrations } = ANALYSES[kinds[0]]
  const command = program
    .command(`${name} [files...]`)
    .description(own && 'description' in own ? own.description : '')
  if (calibrations) {
    const help = 'A calibration or chip file; repeatable. Calibrations go to the qubits of their names.'
    command.option('--calibration <file>', help, repeated(String))
  }
  const add = (option: Option): void => {
    if (!command.options.some(({ long }) => long === option.long)) command.addOption(option)
  }
  const analyses = [...kinds, ...(fitsFirst(ANALYSES[kinds[0]]) ? [CALIBRATION] : [])].map(
    (kind) => ANALYSES[kind]
  )
  for (const { settings } of analyses)
    for (const [key, setting] of Object.entries<Setting>(settings))
      if (key !== 'seed') add(settingOption(key, setting))
  for (const { exports = {} } of analyses) exportOptions(exports).forEach(add)
  withDataOptions(withSavingOptions(command)).action((files: string[], options: InputOptions & Options) =>
    runCommand(options, (job) => run(job, kinds, files, options))
  )
}
