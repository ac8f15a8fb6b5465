// Decodes simulated surface codes on one thread, from each measurement's LLR to the predicted observable.
import { compileCircuit } from '../../src-core/codes/circuit/compile'
import { EventFinder } from '../../src-core/codes/circuit/events'
import { surfaceCode } from '../../src-core/codes/circuit/generate'
import { parseCircuit } from '../../src-core/codes/circuit/parse'
import { Sampler, SHOTS_AT_ONCE } from '../../src-core/codes/circuit/sampler'
import { matchingGraph } from '../../src-core/codes/matching/graph'
import { Matcher } from '../../src-core/codes/matching/matcher'
import { Random } from '../../src-core/numerics/random'
import { isWanted, median, printHeader, printRow, repeated } from './timing'

const MISREAD_RATE = 0.02
/** Gaussian noise of this width on ±1 gives that rate. */
const SIGMA = 0.486914
/** CPU µs a shot of PyMatching 2.3.1 with its graph rebuilt for each shot, by distance. They were measured on a similar machine. */
const REBUILT = { 3: 52, 5: 388, 7: 1282 }
const MEASUREMENTS_A_RUN = 2e6

function simulatedLlrs(compiled) {
  const { measurements } = compiled
  const sampler = new Sampler(compiled)
  const random = new Random(1)
  return Array.from({ length: Math.ceil(MEASUREMENTS_A_RUN / measurements / SHOTS_AT_ONCE) }, () => {
    const words = sampler.sample(random)
    return Array.from({ length: SHOTS_AT_ONCE }, (_, shot) =>
      Float64Array.from(
        words,
        (word) => (2 * (2 * ((word >>> shot) & 1) - 1 + SIGMA * random.normal())) / SIGMA ** 2
      )
    )
  }).flat()
}

function decodeAll({ shots, finder, matcher }, isSoft, isCorrelated) {
  const record = new Uint8Array(shots[0].length)
  let failures = 0
  let events = 0
  const start = process.cpuUsage()
  for (const llrs of shots) {
    for (let i = 0; i < record.length; i++) record[i] = Number(llrs[i] > 0)
    const fired = finder.find(record)
    if (matcher.decode(fired, fired.length, isSoft ? llrs : null, isCorrelated) !== finder.observables)
      failures++
    events += fired.length
  }
  const { user, system } = process.cpuUsage(start)
  return { time: (user + system) / shots.length, failures, events: events / shots.length }
}

export function codes() {
  printHeader(
    'Events a shot',
    'Thresholded',
    'Soft',
    'Soft and correlated',
    'Soft failures',
    'PyMatching, rebuilt',
    'Speed-up'
  )
  for (const distance of [3, 5, 7, 11, 15]) {
    const work = `Surface code, d = ${distance}`
    if (!isWanted(work)) continue
    const circuit = parseCircuit(surfaceCode({ distance, rounds: distance, noise: 0.003 }), work)
    const compiled = compileCircuit(circuit, { readoutNoise: 'remove', decompose: true })
    const matcher = new Matcher(matchingGraph(compiled.model, compiled.misreads))
    matcher.setMisreadRates(compiled.misreads.map(() => MISREAD_RATE))
    const problem = { shots: simulatedLlrs(compiled), finder: new EventFinder(compiled), matcher }
    const runs = repeated(7, () => [
      decodeAll(problem, false, false),
      decodeAll(problem, true, false),
      decodeAll(problem, true, true)
    ])
    const times = [0, 1, 2].map((decoder) =>
      median(
        runs.map((run) => run[decoder]),
        'time'
      )
    )
    const { events, failures } = runs[0][1]
    const rebuilt = REBUILT[distance]
    printRow(
      work,
      events.toFixed(1),
      ...times.map((time) => `${time.toFixed(1)} µs`),
      `${failures} of ${problem.shots.length}`,
      rebuilt ? `${rebuilt} µs` : '',
      rebuilt ? `${(rebuilt / times[1]).toFixed(0)}×` : '',
      distance === 5 || distance === 7 ? '10×' : ''
    )
  }
}
