import { InputError } from '../errors'
import { requireInRange } from '../limits'
import { Random } from '../numerics/random'
import { FEWEST_SHOTS, requireEnoughShots, type CalibrationData } from '../shots/calibration-data'
import { shotsSample, type Sample } from '../shots/sample'
import type { Traces } from '../shots/traces'
import { filtered, requireFormat } from '../traces/apply'
import { byState, firstOf, type Batch } from '../traces/batch'
import { drawBatch, type Drawn } from '../traces/drawing'
import type { TraceFilter } from '../traces/filter'
import { reducerOf } from '../traces/filters'
import { sortMix, type Mix } from '../traces/mix'
import { studyTraces, type Studied } from '../traces/study'
import { perState, progressBetween, type Pair, type ReportProgress, type Warning } from '../values'
import { calibrate } from './calibrate'
import type { Calibration, FitSettings } from './calibration'
import { profileOf } from './diagnostics/profile'
import { AUTO } from './models'

const NO_CONTRAST: Warning = {
  code: 'no-filter',
  message:
    'No filter tells the states apart on held-out traces, so O is the plain mean of the first channel. Check the labels and the time axis.'
}

/** The optimal filter's output is an LLR, which saturates by nature. These warnings on a signal's shape do not apply to it. */
const OF_THE_SHAPE = ['clipped', 'misfit']

const VALUES_FOR_PROFILE = 4e6

/** O for all shots. Those that helped to fit the filter get theirs from a fold that did not see them. */
function outputsOf(
  sources: Traces[],
  { origins }: Drawn,
  { study, outputs }: Studied,
  report: ReportProgress
): Float64Array[] {
  const known = sources.map(() => new Map<number, number>())
  if (outputs) origins.forEach(({ source, shot }, place) => known[source].set(shot, outputs[place]))
  return sources.map((traces, i) =>
    filtered(
      traces,
      study.filter,
      progressBetween(report, i / sources.length, (i + 1) / sources.length),
      known[i]
    )
  )
}

/** Later data is checked against the very filter that it will go through, since the folds' peaks may differ from its own. */
function ownOutputs(batch: Batch, filter: TraceFilter): Pair<Sample> {
  const states = byState(firstOf(batch, VALUES_FOR_PROFILE))
  return perState((state) => shotsSample(Float64Array.from(states[state], reducerOf(filter))))
}

function labelledBy({ states }: Mix, batch: Drawn): Drawn {
  const labels = Int8Array.from(batch.origins, ({ shot }) => states[shot])
  const plus = labels.reduce((a, b) => a + b, 0)
  if (Math.min(plus, labels.length - plus) < FEWEST_SHOTS)
    throw new InputError(
      'These traces do not show two states. Without labels a calibration needs a mix of both; check the time axis, or give the prepared states.'
    )
  return { ...batch, labels }
}

function pulseWarning(rise: boolean, { plusPeak }: FitSettings): Warning {
  const side = rise ? 'higher' : 'lower'
  const against = rise === (plusPeak === 'low') ? `, although the pulses go to the ${side} signal` : ''
  return {
    code: 'unlabelled',
    message: `The traces have no labels, so every error here is what a model of tunnelling predicts, and none is counted. Its intervals do not allow for that model being wrong, nor for preparation errors. + is the state that makes a pulse${against}.`
  }
}

/** What every way of calibrating traces starts from. */
interface Request {
  data: CalibrationData
  /** Those of − and +, or those of one mix. */
  sources: Traces[]
  settings: FitSettings
  report: ReportProgress
}

/** Calibrates the filter's outputs like any other signal, and adds the filter. `changed` holds for that fit only. */
function calibrateOutputs(
  { data, settings, report }: Request,
  { study, outputs }: Studied,
  samples: CalibrationData['samples'],
  changed: Partial<FitSettings>
): Calibration {
  const { filter, linear } = study
  const signal = { names: ['O'], unit: filter.name === 'optimal' ? '' : data.signal.unit }
  const calibration = calibrate(
    { signal, skipped: data.skipped, samples },
    { ...settings, ...changed },
    progressBetween(report, 0.8, 1)
  )
  return {
    ...calibration,
    settings: { ...settings, filter: settings.filter ?? 'auto' },
    traces: {
      ...study,
      signal: data.signal,
      linear: linear.filter === filter ? { ...linear, threshold: calibration.threshold.value } : linear
    },
    warnings: [...(outputs ? [] : [NO_CONTRAST]), ...calibration.warnings]
  }
}

/** For shots whose states are known. `sorted` deals the outputs of the sources to − and +. */
function calibrateStates(
  request: Request,
  batch: Drawn,
  sorted: (outputs: Float64Array[], label: number) => Float64Array,
  third?: Traces
): Calibration {
  const { sources, settings, report } = request
  const studied = studyTraces(batch, settings.filter ?? 'auto', progressBetween(report, 0.05, 0.65))
  const { filter } = studied.study
  const outputs = outputsOf(sources, batch, studied, progressBetween(report, 0.65, 0.8))
  const samples = {
    ...perState((_, label) => shotsSample(sorted(outputs, label))),
    ...(third && { third: shotsSample(filtered(third, filter)) })
  }
  const isRatio = filter.name === 'optimal' && settings.model === AUTO
  const calibration = calibrateOutputs(request, studied, samples, isRatio ? { model: 'logistic' } : {})
  return {
    ...calibration,
    profile: profileOf(ownOutputs(batch, filter), calibration.frame),
    warnings: calibration.warnings.filter(({ code }) => !(isRatio && OF_THE_SHAPE.includes(code)))
  }
}

/** Unlabelled traces without pulses get a linear filter, since a nonlinear one could make two peaks out of one. */
function calibratePlainMix(request: Request, batch: Drawn): Calibration {
  const { sources, settings, report } = request
  const { filter = 'auto' } = settings
  const studied = studyTraces(
    batch,
    filter === 'auto' ? 'boxcar' : filter,
    progressBetween(report, 0.05, 0.65)
  )
  const study = { ...studied.study, ranking: [], inTime: null, stopping: null, rates: [] }
  const unlabelled = shotsSample(filtered(sources[0], study.filter, progressBetween(report, 0.65, 0.8)))
  return calibrateOutputs(request, { ...studied, study }, { unlabelled }, { plusPeak: 'high' })
}

function calibrateMix(request: Request, drawn: Drawn, random: Random): Calibration {
  const { sources, settings } = request
  const mix = sortMix(sources[0], drawn, settings.plusPeak === 'low', random)
  const batch = labelledBy(mix, drawn)
  if (!mix.pulses) return calibratePlainMix(request, batch)
  const { plusShare, rates, rise } = mix.pulses
  const { traces, warnings, ...calibration } = calibrateStates(request, batch, ([outputs], label) =>
    outputs.filter((_, shot) => mix.states[shot] === label)
  )
  return {
    ...calibration,
    plusShare,
    reliability: [],
    traces: traces && { ...traces, rates },
    warnings: [pulseWarning(rise, settings), ...warnings]
  }
}

/** Chooses and fits a filter, and calibrates its output like any other signal. */
export function calibrateTraces(
  data: CalibrationData,
  settings: FitSettings,
  report: ReportProgress = () => {}
): Calibration {
  requireInRange('seed', settings.seed)
  requireEnoughShots(data)
  const { samples } = data
  const isMix = 'unlabelled' in samples
  const sources = (isMix ? [samples.unlabelled] : [samples.minus, samples.plus]).map(
    ({ traces }) => traces as Traces
  )
  const third = isMix ? undefined : samples.third?.traces
  for (const traces of [...sources, ...(third ? [third] : [])]) requireFormat(sources[0], traces)

  report(0, 'Reading the traces')
  const random = new Random(settings.seed, 400)
  const drawn = drawBatch(sources, random)
  const request = { data, sources, settings, report }
  return isMix
    ? calibrateMix(request, drawn, random)
    : calibrateStates(request, drawn, (outputs, label) => outputs[label], third)
}
