// Readouts drawn at random, each known exactly. A state is a list of parts, and no part shares code with the models.
import { linearSpace, sum, times } from '../../src-core/numerics/arrays'
import { indexSampler } from '../../src-core/numerics/random'
import { logGamma, normalCdf } from '../../src-core/numerics/special'
import { peakDistribution } from '../../src-core/readout/peak-distribution'
import { perState } from '../../src-core/values'

// A part is { weight, ends, draw(random), density(x, y), beyond(angle, value, side) }. `ends` is the state it leaves.

export const between = (random, from, to) => from + (to - from) * random.uniform()
export const logBetween = (random, from, to) => from * (to / from) ** random.uniform()
export const sometimes = (random, chance, from, to) =>
  random.uniform() < chance ? logBetween(random, from, to) : 0

function blob(weight, ends, [x0, y0], sigma = 1) {
  const isPlane = y0 !== undefined
  return {
    weight,
    ends,
    draw: (random) => [x0 + sigma * random.normal(), isPlane ? y0 + sigma * random.normal() : 0],
    density: (x, y) =>
      Math.exp(-((x - x0) ** 2 + (isPlane ? (y - y0) ** 2 : 0)) / (2 * sigma ** 2)) /
      sigma ** (isPlane ? 2 : 1),
    beyond: (angle, value, side) =>
      normalCdf((side * (x0 * Math.cos(angle) + (y0 ?? 0) * Math.sin(angle) - value)) / sigma)
  }
}

/** Masses on even steps from `start`. With `isWhole` they are counts, and else spread evenly over each step. */
function tabled(weight, ends, start, step, masses, isWhole) {
  const total = sum(masses)
  const index = indexSampler(masses)
  const above = (at, value) =>
    isWhole ? Number(at >= value) : Math.min(1, Math.max(0, (at - value) / step + 0.5))
  return {
    weight,
    ends,
    draw: (random) => [start + step * (index(random) + (isWhole ? 0 : random.uniform() - 0.5)), 0],
    density: (x) => (masses[Math.round((x - start) / step)] ?? 0) / total,
    beyond: (_, value, side) =>
      sum(masses.map((mass, i) => mass * Math.abs(Number(side < 0) - above(start + step * i, value)))) / total
  }
}

const poisson = (count, mean) => Math.exp(count * Math.log(mean) - mean - logGamma(count + 1))

function blobs(random, snr, { isPlane, tails = 0 }) {
  const separation = 2 * Math.sqrt(snr)
  const decayRate = sometimes(random, 0.7, 0.005, 0.3)
  const leakage = tails ? 0 : sometimes(random, 0.35, 0.003, 0.06)
  // Without labels, + is named by its side along I, so that side must be clear.
  const angle = isPlane ? between(random, -1.2, 1.2) : 0
  const at = (along, across = 0) =>
    isPlane
      ? [
          3 + along * Math.cos(angle) - across * Math.sin(angle),
          along * Math.sin(angle) + across * Math.cos(angle) - 1
        ]
      : [3 + along]
  const [distance, turn] = [between(random, 2, 6), isPlane ? between(random, -1.9, 1.9) : 0]
  const noisy = (weight, ends, centre) =>
    tails
      ? [blob(weight * (1 - tails), ends, centre), blob(weight * tails, ends, centre, 3)]
      : [blob(weight, ends, centre)]
  const moments = decayRate ? 40 : 0
  const survival = (time) => (1 - leakage) * Math.exp(-decayRate * time)
  const parts = {
    minus: noisy(1, 'minus', at(0)),
    plus: [
      ...noisy(survival(1), 'plus', at(separation)),
      ...times(moments, (i) =>
        noisy(
          survival(i / moments) - survival((i + 1) / moments),
          'minus',
          at((separation * (i + 0.5)) / moments)
        )
      ).flat(),
      ...(leakage
        ? [blob(leakage, 'plus', at(separation + distance * Math.cos(turn), distance * Math.sin(turn)))]
        : [])
    ]
  }
  const reach = tails ? 16 : 6.5
  const along = linearSpace(-reach - 2, separation + reach + 6, isPlane ? 220 : 3000)
  const across = isPlane ? linearSpace(-11, 11, 75) : [0]
  const nodes = along.flatMap((each) => across.map((side) => at(each, side)))
  const physics = tails ? { leakage } : { snr, decayRate, leakage, overlapError: normalCdf(-separation / 2) }
  return { parts, nodes, isPlane, noise: 1, physics }
}

/** Poisson counts from a telegraph process, which is stepped through the window. */
function counts(mean, switchRate) {
  const steps = 200
  const most = Math.ceil(mean.plus + 10 * Math.sqrt(mean.plus) + 8)
  const parts = perState((start) => {
    let law = perState((state) => times(2 * steps + 1, (halves) => Number(state === start && halves === 0)))
    for (let step = 0; step < steps; step++) {
      const [now, leaving] = [law, perState((state) => -Math.expm1(-switchRate[state] / steps))]
      law = {
        minus: now.minus.map((p, k) => p * (1 - leaving.minus) + (now.plus[k - 1] ?? 0) * leaving.plus),
        plus: now.plus.map(
          (_, k) => (now.plus[k - 2] ?? 0) * (1 - leaving.plus) + (now.minus[k - 1] ?? 0) * leaving.minus
        )
      }
    }
    const meanAt = (halves) => mean.minus + ((mean.plus - mean.minus) * halves) / (2 * steps)
    return ['minus', 'plus'].flatMap((ends) => {
      const masses = times(most, (count) => sum(law[ends].map((p, k) => p && p * poisson(count, meanAt(k)))))
      return sum(masses) > 0 ? [tabled(sum(masses), ends, 0, 1, masses, true)] : []
    })
  })
  const physics = {
    snr: (Math.sqrt(mean.plus) - Math.sqrt(mean.minus)) ** 2,
    overlapError: sum(times(most, (k) => Math.min(poisson(k, mean.minus), poisson(k, mean.plus)))) / 2,
    leakage: 0
  }
  return { parts, nodes: times(most, (count) => [count]), isWhole: true, noise: 1, physics }
}

function photons(random, snr, dark) {
  const switchRate = { minus: sometimes(random, 0.5, 0.002, 0.05), plus: sometimes(random, 0.7, 0.005, 0.2) }
  return counts({ minus: dark, plus: (Math.sqrt(dark) + Math.sqrt(snr)) ** 2 }, switchRate)
}

function fromTable(from, to, massesOf, noise, physics) {
  const nodes = linearSpace(from, to, 2000)
  const parts = perState((state) => [tabled(1, state, from, nodes[1] - from, massesOf(state, nodes), false)])
  return { parts, nodes: nodes.map((x) => [x]), noise, physics }
}

function peak(random, snr) {
  const shape = {
    snr,
    pulseRatio: logBetween(random, 2, 10),
    binTime: logBetween(random, 0.2, 1),
    bins: 2 + random.below(7)
  }
  const [{ densities }, out, noise] = [
    peakDistribution(shape),
    new Float64Array(2),
    (snr * shape.binTime) ** -0.5
  ]
  const massesOf = (state, nodes) => nodes.map((x) => (densities(x, out), out[Number(state === 'plus')]))
  return fromTable(-1 - 6 * noise, 1 + 7 * noise, massesOf, noise, { leakage: 0 })
}

/** Photons multiplied by a random gain of mean 1, with read noise. */
function camera(random, snr) {
  const dark = logBetween(random, 0.05, 2)
  const mean = { minus: dark, plus: (Math.sqrt(dark) + Math.sqrt(2 * snr)) ** 2 }
  const to = mean.plus + 12 * Math.sqrt(mean.plus) + 20
  const noise = Math.max(between(random, 0.1, 0.4), to / 500)
  const massesOf = (state, nodes) => {
    const step = nodes[1] - nodes[0]
    const gained = (x, k) => poisson(k, mean[state]) * poisson(k - 1, x) * step
    const bare = nodes.map((x) => (x > 0 ? sum(times(Math.ceil(to), (k) => gained(x, k + 1))) : 0))
    bare[nodes.findIndex((x) => x > 0)] += Math.exp(-mean[state])
    const side = Math.ceil((6 * noise) / step)
    const kernel = times(2 * side + 1, (i) => Math.exp(-0.5 * (((i - side) * step) / noise) ** 2))
    return nodes.map((_, i) => sum(kernel.map((share, j) => share * (bare[i + j - side] ?? 0))))
  }
  return fromTable(-7 * noise, to, massesOf, Math.sqrt(dark + noise ** 2), { leakage: 0 })
}

export const PLATFORMS = {
  gaussian: (random, snr) => blobs(random, snr, { isPlane: false }),
  transmon: (random, snr) => blobs(random, snr, { isPlane: true }),
  'heavy tails': (random, snr) =>
    blobs(random, snr, { isPlane: false, tails: logBetween(random, 0.01, 0.1) }),
  counts: (random, snr) => photons(random, snr, logBetween(random, 0.02, 5)),
  spin: peak,
  camera
}
