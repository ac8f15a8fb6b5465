// How near `auto` comes to the true optimum on simulated traces: `npm run traces -- [PATTERN] [SEED] [FRESH_SHOTS]`.
import { Random } from '../../src-core/numerics/random'
import * as T from '../support/traces'

const [pattern = '.', seed = 1, fresh = 100_000] = process.argv
  .slice(2)
  .map((word, i) => (i > 0 ? Number(word) : word))
const random = new Random(seed, 9)
const between = (low, high) => low * (high / low) ** random.uniform()

/** Other parameters, in any unit, with any sign and offset, and with either state as the special one. */
function disguised(readout) {
  const scale = between(1e-9, 1e4) * (random.uniform() < 0.5 ? -1 : 1)
  const moved = readout.areCounts ? readout : T.rescaled(readout, scale, 30 * scale * random.normal())
  return random.uniform() < 0.3 ? T.swapped(moved) : moved
}

const linewidth = between(0.3, 1.5)
const spinAtRandom = () => ({ timeOut: between(8, 30), timeIn: between(31, 60), noise: between(0.25, 0.7) })
const leaked = T.transmonCase({ shift: 1.5 })
const withLeakage = (trace, draws, state) => (state && draws.uniform() < 0.04 ? leaked.draw(1, draws) : trace)
const CASES = {
  transmon: T.transmonCase(),
  spin: T.spinCase(),
  'spin, low-pass and offsets': T.spinCase({ lowPass: 3, offsets: 0.15 }),
  ion: T.ionCase(),
  'other transmon': disguised(
    T.transmonCase({
      linewidth,
      shift: linewidth * between(0.35, 0.8),
      lifetime: between(150, 800),
      noise: between(0.6, 1)
    })
  ),
  'other spin': disguised(T.spinCase(spinAtRandom())),
  'other spin, low-pass and offsets': disguised(
    T.spinCase({ ...spinAtRandom(), lowPass: between(1, 6), offsets: between(0.05, 0.3) })
  ),
  'other ion': disguised(
    T.ionCase({ bright: between(0.3, 1.5), dark: between(0.01, 0.08), darkLife: between(200, 1000) })
  ),
  'wrong: 1/f noise, transmon': T.spoiled(T.transmonCase(), T.withFlicker(0.12)),
  'wrong: 1/f noise, spin': T.spoiled(T.spinCase(), T.withFlicker(0.12)),
  'wrong: noise after the low-pass': T.spoiled(T.spinCase({ lowPass: 5, noise: 0.2 }), T.withNoise(0.3)),
  'wrong: tone, transmon': T.spoiled(T.transmonCase(), T.withTone(1, 13)),
  'wrong: tone, spin': T.spoiled(T.spinCase(), T.withTone(0.4, 23)),
  'wrong: leakage': T.spoiled(T.transmonCase(), withLeakage),
  'few: transmon': { ...T.transmonCase(), shots: 250 },
  'few: spin': { ...T.spinCase({ lowPass: 3, offsets: 0.15 }), shots: 250 }
}

const percent = (share) => (share === undefined ? '' : `${(100 * share).toPrecision(3)}%`)
for (const [name, readout] of Object.entries(CASES).filter(([each]) => new RegExp(pattern).test(each))) {
  const shots = readout.shots ?? 20_000
  const calibration = T.calibrateOn(readout, shots, seed)
  const { made, claimed, exact, errorWith } = T.onFreshShots(
    calibration,
    readout,
    readout.exact ? fresh : 0.4 * fresh,
    seed
  )
  const [boxcar, matched, peak] = T.simpleFilters(readout, shots, seed).map(errorWith)
  const [linear, simple] = [Math.min(boxcar, matched), Math.min(boxcar, matched, peak)]
  const { filter, stopping, rates } = calibration.traces
  const life = (rate) =>
    rate ? [rate.high, rate.low].map((each) => (1 / each).toPrecision(4)).join('–') : '?'
  console.log(
    `${name}: ${filter.name} ${percent(made)}, claimed ${percent(claimed)}, reported ${percent(calibration.error.mean.value)}, best linear ${percent(linear)}, peak ${percent(peak)}`,
    exact === undefined
      ? ''
      : `\n  optimum ${percent(exact)}, gap closed from the best linear and the best simple filter: ${[linear, simple].map((from) => percent((from - made) / (from - exact))).join(', ')}`,
    `\n  stops after ${stopping.rule.meanTime.toFixed(2)} samples at ${percent(stopping.rule.error.value)}`,
    `\n  lifetimes ${rates.map(({ rate }) => life(rate)).join(', ')}; warnings ${calibration.warnings.map(({ code }) => code)}`
  )
}
