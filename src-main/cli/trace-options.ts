import type { Command } from 'commander'
import type { Calibration } from '../../src-core/calibration/calibration'
import { UsageError } from '../../src-core/errors'
import { FILTER_HELP } from '../../src-core/presentation/glossary'
import type { FilterChoice } from '../../src-core/traces/study'
import { mapInterval } from '../../src-core/values'
import { studyOf, weightsConvention, weightsFile } from '../export/weights-file'
import { saveFile } from '../export/write-file'
import { isCalibrated, type QubitResult } from '../jobs/analysis-steps'
import type { Dataset } from '../jobs/import-steps'
import { choice } from './parsers'
import { pathOfQubit } from './qubit-paths'
import { tell } from './terminal'

export interface TraceOptions {
  filter?: FilterChoice
  weights?: string
}

export function withTraceOptions(command: Command): Command {
  return command
    .addOption(
      choice(
        '--filter <name>',
        'for traces: what turns a trace into O (default: auto)',
        Object.keys(FILTER_HELP)
      )
    )
    .option('--weights <file>', 'for traces: write the integration weights as CSV or .npy')
}

/** Without data, there is nothing to fit a filter to. */
export function requireTraces({ filter, weights }: TraceOptions, dataset: Dataset | null): void {
  const flag = filter ? '--filter' : weights && dataset && '--weights'
  if (flag && dataset?.item.value.mapping.timeAxis === undefined)
    throw new UsageError(
      `${flag} has no effect: no traces are read. Give --time-axis with the data, or leave it out.`
    )
}

export async function saveWeights({ weights }: TraceOptions, results: QubitResult[]): Promise<void> {
  if (!weights) return
  for (const { calibration, qubit } of results.filter(isCalibrated)) {
    const [study, path] = [studyOf(calibration.value), pathOfQubit(weights, qubit, results.length)]
    await saveFile(path, weightsFile(study, /\.npy$/i.test(path)))
    tell([`Wrote ${path}.`, ...weightsConvention(study)].join(' '))
  }
}

/** Times are in seconds and rates in 1/s where the sample time is known, and otherwise by the sample. */
export function tracesJson({ traces }: Calibration): Record<string, unknown> {
  if (!traces) return {}
  const { length, channels, sampleTime, filter, ranking, inTime, stopping, rates } = traces
  const step = sampleTime ?? 1
  const timed = <T extends { meanTime: number; deadline: number }>(rule: T): T => ({
    ...rule,
    meanTime: rule.meanTime * step,
    deadline: rule.deadline * step
  })
  return {
    traces: { length, channels, sampleTime, timeUnit: sampleTime ? 's' : 'sample' },
    filter: filter.name,
    filters: ranking.map(({ window, bin, ...each }) => ({
      ...each,
      window: window.map((end) => end * step),
      binTime: bin && bin * step
    })),
    rates: Object.fromEntries(
      rates.map(({ name, rate }) => [name, rate && mapInterval(rate, (each) => each / step)])
    ),
    readoutTime: inTime && { times: inTime.ends.map((end) => end * step), errors: inTime.errors },
    adaptiveStopping: stopping && { ...timed(stopping.rule), curve: stopping.curve.map(timed) }
  }
}
