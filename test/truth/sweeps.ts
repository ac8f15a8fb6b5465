// Sweeps drawn at random, with their true curves. No formula here is shared with the product's models.
import { linearSpace, times } from '../../src-core/numerics/arrays'
import { mixOf, shotsOf } from './experiment'
import { between, logBetween } from './readouts'

const TURN = 2 * Math.PI

/** Places from 0 to 1. Only a decay is ever sampled logarithmically. */
function drawPlaces(random, fewest, isDecay = false) {
  const count = Math.round(logBetween(random, fewest, 101))
  const even = Array.from(linearSpace(0, 1, count))
  if (random.uniform() < 0.6) return { places: even, spacing: 'even' }
  const places =
    isDecay && random.uniform() < 0.5
      ? even.map((place) => 300 ** (place - 1))
      : even.map((place) => Math.abs(place + between(random, -0.45, 0.45) / count))
  return { places, spacing: 'uneven' }
}

function decay(key, depth) {
  return (random, span) => {
    const time = span / logBetween(random, 1, 8)
    const isRising = depth < 1 && random.uniform() < 0.5
    const fall = (x) => depth * Math.exp(-x / time) + (1 - depth) * Number(depth < 1)
    return {
      ...drawPlaces(random, 11, true),
      truth: { [key]: time },
      excited: (x) => (isRising ? 1 - fall(x) : fall(x))
    }
  }
}

function ramsey(random, span) {
  const drawn = drawPlaces(random, 11)
  const T2 = span / logBetween(random, 0.7, 4)
  const frequency = logBetween(random, 1.5, drawn.places.length / 3) / span
  const phase = random.uniform() < 0.5 ? 0 : between(random, 0, TURN)
  return {
    ...drawn,
    truth: { T2, frequency },
    excited: (x) => (1 + Math.exp(-x / T2) * Math.cos(TURN * frequency * x + phase)) / 2
  }
}

function twoTones(random, span) {
  const drawn = drawPlaces(random, 41)
  const T2 = span / logBetween(random, 0.7, 3)
  const lower = logBetween(random, 2, drawn.places.length / 5) / span
  const higher = lower + between(random, 1.5, 5) / span
  const share = between(random, 0.3, 0.7)
  const beat = (x) => share * Math.cos(TURN * lower * x) + (1 - share) * Math.cos(TURN * higher * x)
  return {
    ...drawn,
    truth: { T2, frequency: lower, frequency2: higher },
    excited: (x) => (1 + Math.exp(-x / T2) * beat(x)) / 2
  }
}

function rabi(random, span) {
  const drawn = drawPlaces(random, 11)
  const isSigned = random.uniform() < 0.25
  const piPulse = span / (2 * logBetween(random, 0.7, drawn.places.length / 5))
  const damping = !isSigned && random.uniform() < 0.4 ? logBetween(random, 0.2, 2) / span : 0
  return {
    ...drawn,
    places: drawn.places.map((place) => (isSigned ? place - 0.5 : place)),
    truth: { piPulse, frequency: 1 / (2 * piPulse) },
    excited: (x) => (1 - Math.exp(-damping * x) * Math.cos((Math.PI * x) / piPulse)) / 2
  }
}

function lorentzian(random, span) {
  const drawn = drawPlaces(random, 21)
  const start = random.uniform() < 0.5 ? -0.5 : logBetween(random, 1, 1000)
  const centre = span * (start + between(random, 0.2, 0.8))
  const width = span * logBetween(random, 2.5 / drawn.places.length, 0.35)
  const height = between(random, 0.15, 0.5)
  return {
    ...drawn,
    places: drawn.places.map((place) => start + place),
    truth: { centre, width },
    excited: (x) => (height * width ** 2) / (width ** 2 + 4 * (x - centre) ** 2)
  }
}

/** An error r shrinks the Bloch vector by 1 − 2r. */
function benchmarking(hasGate) {
  return (random) => {
    const errorPerClifford = logBetween(random, 2e-4, 1e-2)
    const gateError = errorPerClifford * logBetween(random, 0.2, 1.5)
    const deepest = logBetween(random, 1, 5) / (2 * errorPerClifford)
    const isEven = random.uniform() < 0.3
    const steps = Array.from(linearSpace(0, 1, 11 + random.below(5)))
    const depths = steps.map((step) => Math.round(isEven ? 1 + step * deepest : deepest ** step))
    const shrink = (isInterleaved) => (1 - 2 * errorPerClifford) * (isInterleaved ? 1 - 2 * gateError : 1)
    return {
      xs: [...new Set(depths)],
      spacing: isEven ? 'even' : 'uneven',
      sequences: Math.round(logBetween(random, 5, 30)),
      series: hasGate ? [false, true] : [false],
      truth: hasGate ? { errorPerClifford, gateError } : { errorPerClifford },
      excited: (depth, isInterleaved) => (1 - shrink(isInterleaved) ** depth) / 2
    }
  }
}

export const SWEEPS = {
  t1: decay('T1', 1),
  echo: decay('T2', 0.5),
  ramsey,
  'ramsey-two-tones': twoTones,
  rabi,
  rb: benchmarking(false),
  'rb-interleaved': benchmarking(true),
  lorentzian
}

/** The shots of a qubit that is excited with this chance. */
export const shotsAt = ({ parts, isPlane }, chance, shots, random) =>
  shotsOf(mixOf(parts, Math.min(1, Math.max(0, chance))), shots, isPlane, random)

/** Each sequence strays from the mean error by a share of it, which in some experiments it keeps in part from depth to depth. */
function sequenceGroups({ xs, sequences, series, excited }, measure, random) {
  const shots = Math.round(logBetween(random, 100, 300))
  const scatter = random.uniform() < 0.8 ? logBetween(random, 0.03, 0.25) : 0
  const memory = random.uniform() < 0.5 ? 0 : between(random, 0.3, 0.9)
  const groups = series.flatMap((isInterleaved) =>
    times(sequences, (sequence) => {
      const own = memory * random.normal()
      return xs.map((key) => {
        const stray = scatter * (own + Math.sqrt(1 - memory ** 2) * random.normal())
        return {
          key,
          sequence,
          ...(series.length > 1 && { second: isInterleaved ? 'interleaved' : 'reference' }),
          sample: measure(excited(key, isInterleaved) * (1 + stray), shots)
        }
      })
    }).flat()
  )
  return { groups, scatter: scatter ? (memory ? 'lasting scatter' : 'scatter') : 'no scatter' }
}

function pointGroups({ places, excited }, span, measure, random) {
  const shots = Math.round(logBetween(random, 100, 2000))
  const scatter = random.uniform() < 0.2 ? logBetween(random, 0.02, 0.1) : 0
  const groups = places.map((place) => {
    const chance = excited(place * span)
    return {
      key: place * span,
      sample: measure(chance + scatter * chance * (1 - chance) * random.normal(), shots)
    }
  })
  return { groups, scatter: scatter ? 'scatter' : 'no scatter' }
}

export function drawSweep(model, { readout, preparation }, random) {
  const span = logBetween(random, 1e-7, 1e5)
  const drawn = SWEEPS[model](random, span)
  const contrast = between(random, 0.85, 1) - preparation.minus - preparation.plus
  const measure = (chance, shots) => shotsAt(readout, preparation.minus + contrast * chance, shots, random)
  const { groups, scatter } = drawn.sequences
    ? sequenceGroups(drawn, measure, random)
    : pointGroups(drawn, span, measure, random)
  const isInterleaved =
    model === 'rb-interleaved' ? groups.map(({ second }) => second === 'interleaved') : undefined
  return {
    groups,
    isInterleaved,
    truth: drawn.truth,
    excited: drawn.excited,
    regions: [drawn.spacing, scatter]
  }
}
