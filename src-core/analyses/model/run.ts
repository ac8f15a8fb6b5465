import { UsageError } from '../../errors'
import { save, taskRunner, type Job } from '../../jobs/job'
import type { IdealReadout } from '../../readout/ideal'
import type { Request } from '../analysis'
import { storedSettings } from '../compare/settings'
import { outcomeOf, type Outcome } from '../parts'
import type { ModelRun } from './result'
import type { ModelSettings } from './settings'
import { describeIdeal } from './sheet'
import { simulate } from './simulate'

const onThread = taskRunner<typeof import('./tasks')>('model')

function idealOf({
  readout,
  snr,
  pulseRatio,
  fractionalBins,
  binTime,
  binCount
}: ModelSettings): IdealReadout {
  if (!binTime !== !binCount) throw new UsageError('Fix both the bin time and the bin count, or neither.')
  const binning = binTime && binCount && { binning: { binTime, bins: binCount } }
  return { kind: readout, snr, pulseRatio, fractionalBins, ...binning }
}

export async function run(job: Job, request: Request<ModelSettings>): Promise<Outcome> {
  const [ideal, settings] = [idealOf(request.settings), storedSettings(request.settings)]
  const laidOver = request.calibrations.at(0)
  const quiet = { ...job, report: undefined }
  const [study, overlay = null, simulated] = await Promise.all([
    onThread(quiet, 'study', { ideal, settings }),
    laidOver && onThread(quiet, 'overlay', { name: laidOver.name, calibration: laidOver.value, settings }),
    simulate(job, ideal, request.settings)
  ])
  const item = await save<ModelRun>(job, {
    kind: 'model',
    name: describeIdeal(ideal),
    inputs: laidOver ? [laidOver.id] : [],
    qubit: null,
    value: { ...study, overlay, comparison: { ...study.comparison, ...simulated } }
  })
  return outcomeOf(item)
}
