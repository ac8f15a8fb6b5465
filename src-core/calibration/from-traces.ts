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
import { perState, stretchOf, type Pair, type ReportProgress, type Warning } from '../values'
import { calibrate } from './calibrate'
import type { Calibration, FitSettings } from './calibration'
import { profileOf } from './diagnostics/profile'
import { AUTO } from './models'

const NO_CONTRAST: Warning = {
  code: 'no-filter',
  message:
    'No filter tells the states apart on held-out traces, so O is the plain mean of the first channel. Check the labels and the time axis.'
}

/** A log-likelihood ratio piles up where the filter can be no surer, and that is no fault of the signal. */
const OF_THE_SHAPE = ['clipped', 'misfit']

const VALUES_FOR_PROFILE = 4e6

/** O for all shots. Those that helped to fit the filter get theirs from a fold that did not see them. */
function outputsOf(
  sources: Traces[],
  { origins }: Drawn,
  { study, outputs }: Studied,
  report: ReportProgress
): Float64Array[] {
  const isAllDrawn = outputs && sources.reduce((left, { count }) => left - count, origins.length) === 0
  const all = sources.map((traces, i) =>
    isAllDrawn
      ? new Float64Array(traces.count)
      : filtered(traces, study.filter, (fraction, label) => report((i + fraction) / sources.length, label))
  )
  if (outputs) origins.forEach(({ source, shot }, place) => (all[source][shot] = outputs[place]))
  return all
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

function mixWarnings({ pulses }: Mix, { plusPeak }: FitSettings): Warning[] {
  if (!pulses) return []
  const side = pulses.rise ? 'higher' : 'lower'
  const against = pulses.rise === (plusPeak === 'low') ? `, although the pulses go to the ${side} signal` : ''
  return [
    {
      code: 'unlabelled',
      message: `The traces have no labels, so every error here is what a model of tunnelling predicts, and none is counted. Its intervals do not allow for that model being wrong, nor for preparation errors. + is the state that makes a pulse${against}.`
    }
  ]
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
  const mix = isMix ? sortMix(sources[0], drawn, settings.plusPeak === 'low', random) : null
  // Without pulses to count, a mix is judged by the peaks of a filter that cannot make peaks of its own.
  const isPlainMix = mix !== null && mix.pulses === null
  const choice = isPlainMix && (settings.filter ?? 'auto') === 'auto' ? 'boxcar' : (settings.filter ?? 'auto')
  const batch = mix ? labelledBy(mix, drawn) : drawn
  const studied = studyTraces(batch, choice, stretchOf(report, 0.05, 0.65))
  const { filter } = studied.study
  const outputs = outputsOf(
    sources,
    drawn,
    isPlainMix ? { ...studied, outputs: null } : studied,
    stretchOf(report, 0.65, 0.8)
  )

  const isRatio = filter.name === 'optimal' && settings.model === AUTO && !isPlainMix
  const labelled = (label: number): Float64Array =>
    mix ? outputs[0].filter((_, shot) => mix.states[shot] === label) : outputs[label]
  const calibration = calibrate(
    {
      signal: { names: ['O'], unit: filter.name === 'optimal' ? '' : data.signal.unit },
      skipped: data.skipped,
      samples: isPlainMix
        ? { unlabelled: shotsSample(outputs[0]) }
        : {
            ...perState((_, label) => shotsSample(labelled(label))),
            ...(third && { third: shotsSample(filtered(third, filter)) })
          }
    },
    { ...settings, ...(isPlainMix && { plusPeak: 'high' }), ...(isRatio && { model: 'logistic' }) },
    stretchOf(report, 0.8, 1)
  )
  const { linear } = studied.study
  return {
    ...calibration,
    settings: { ...settings, filter: settings.filter ?? 'auto' },
    ...(!isPlainMix && { profile: profileOf(ownOutputs(batch, filter), calibration.frame) }),
    ...(mix?.pulses && { plusShare: mix.pulses.plusShare, reliability: [] }),
    traces: {
      ...studied.study,
      signal: data.signal,
      linear:
        linear.filter === filter ? { filter: linear.filter, threshold: calibration.threshold.value } : linear,
      ...(mix?.pulses && { rates: mix.pulses.rates }),
      ...(isPlainMix && { ranking: [], inTime: null, stopping: null, rates: [] })
    },
    warnings: [
      ...(studied.outputs ? [] : [NO_CONTRAST]),
      ...(mix ? mixWarnings(mix, settings) : []),
      ...calibration.warnings.filter(({ code }) => !(isRatio && OF_THE_SHAPE.includes(code)))
    ]
  }
}
