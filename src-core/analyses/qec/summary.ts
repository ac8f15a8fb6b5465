import { pairedRatio, perRound, pooledPerRound, suppression, type Count } from '../../codes/statistics'
import { failuresIn, postSelection, type Tally } from '../../codes/tally'
import { binomialInterval } from '../../numerics/intervals'
import { sum } from '../../numerics/arrays'
import { exactly, mapInterval, perDecoder, type Decoder, type Warning } from '../../values'
import { detectionRates } from '../../codes/detection-rates'
import type { Prepared } from './preparing'
import type { CodeDecoding, CodeRun } from './result'
import type { CodeRequest } from './settings'

type Errors = Pick<CodeRun, 'shots' | 'logicalError' | 'errorPerRound' | 'ratio'>
type Trend = Pick<CodeDecoding, 'distances' | 'lambda' | 'needed'>

export function summariseRun(
  { name, experiment, distance, remarks }: Prepared,
  tally: Tally
): { run: CodeRun; warnings: Warning[] } {
  const { rounds, qubits, measurements, detectors } = experiment.circuit
  const shots = sum(tally.shots.soft)
  const failures = failuresIn(tally)
  const logicalError = perDecoder((decoder) => binomialInterval(failures[decoder], shots))
  const { rates, warnings } = detectionRates(experiment, tally, name)
  const run = {
    ...{ name, distance, rounds, qubits, measurements, detectors, shots, logicalError },
    errorPerRound: perDecoder((decoder) =>
      mapInterval(logicalError[decoder], (each) => perRound(each, rounds))
    ),
    ratio: experiment.readouts.length === 0 ? exactly(1) : pairedRatio(failures),
    failures,
    detectionRates: rates,
    postSelection: postSelection(tally),
    readoutNoise: remarks
  }
  return { run, warnings }
}

function errorsOf({ shots, logicalError, errorPerRound, ratio }: CodeRun): Errors {
  return { shots, logicalError, errorPerRound, ratio }
}

function countsOf(runs: CodeRun[], decoder: Decoder): Count[] {
  return runs.map(({ distance, rounds, shots, failures }) => ({
    ...{ distance: distance ?? 0, rounds, shots },
    failures: failures[decoder]
  }))
}

function trendOf(runs: CodeRun[], goal: Pick<CodeRequest, 'code' | 'target'> | null): Trend {
  const sizes = [...new Set(runs.flatMap(({ distance }) => distance ?? []))]
  if (sizes.length < 2) return {}
  const distances = sizes.map((distance) => {
    const own = runs.filter((run) => run.distance === distance)
    const longest = own[own.length - 1]
    const errorPerRound =
      own.length > 1 ? perDecoder((decoder) => pooledPerRound(countsOf(own, decoder))) : longest.errorPerRound
    return { distance, qubits: longest.qubits, ...errorsOf(longest), errorPerRound }
  })
  const sized = runs.filter(({ distance }) => distance !== null)
  const fits = perDecoder((decoder) => suppression(countsOf(sized, decoder)))
  const needed =
    goal &&
    perDecoder((decoder) => {
      const reached = fits[decoder]?.distanceFor(goal.target)
      if (!reached) return null
      const distance = mapInterval(reached, (each) => Math.max(3, 2 * Math.ceil((each - 1) / 2) + 1))
      return {
        distance,
        qubits: mapInterval(distance, (each) => 2 * each ** (goal.code === 'surface' ? 2 : 1) - 1),
        isExtrapolated: distance.value > Math.max(...sizes) || distance.value < Math.min(...sizes)
      }
    })
  return {
    distances,
    lambda: perDecoder((decoder) => fits[decoder]?.lambda ?? null),
    ...(needed && { needed })
  }
}

/** What the runs say together. Only a forecast of a generated code has a `goal`. */
export function summariseRuns(
  given: CodeRun[],
  goal: Pick<CodeRequest, 'code' | 'target'> | null
): Errors & Trend & { runs: CodeRun[] } {
  const runs = given.toSorted((a, b) => (a.distance ?? 0) - (b.distance ?? 0) || a.rounds - b.rounds)
  return { ...errorsOf(runs[runs.length - 1]), runs, ...trendOf(runs, goal) }
}
