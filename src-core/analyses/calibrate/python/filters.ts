import { times } from '../../../numerics/arrays'
import type { TraceFilter } from '../../../traces/filter'
import { HIGH, RESTING, transitionsOf } from '../../../traces/model/chain'
import type { TraceModel } from '../../../traces/model/model'
import type { GaussianLevels } from '../../../traces/model/whitening'
import { array, complex, constant, tuple, type Part } from './source'
import gaussianCode from './templates/evidence-gaussian.py?raw'
import photonsCode from './templates/evidence-photons.py?raw'
import chainCode from './templates/filter-chain.py?raw'
import linearCode from './templates/filter-linear.py?raw'
import offsetCode from './templates/filter-offset.py?raw'
import peakCode from './templates/filter-peak.py?raw'
import ringDownCode from './templates/filter-ring-down.py?raw'
import oddsCode from './templates/odds.py?raw'
import whiteningCode from './templates/whitening.py?raw'

/** A list that holds the values for I and then any for Q, as one number a sample. */
function overTime(values: number[], length: number): string {
  return array(times(length, (t) => complex(values[t], values[length + t])))
}

function whiteningConstants({ centre, mix, memory, base, gap, precision }: GaussianLevels): string[] {
  const { length } = precision
  const mixing = mix.length === 1 ? [mix[0], 0] : [complex(mix[0], mix[1]), complex(0, mix[2])]
  return [
    constant(
      'MIX',
      tuple(mixing),
      "The factors on I and on Q that make the channels' noise equal and independent."
    ),
    constant('MEMORY', array(memory), 'How much of each earlier sample a sample repeats.'),
    constant('CENTRE', overTime(centre, length), 'Taken off every trace first.'),
    constant('BASE', overTime(base, length), 'The low level, once the memory is taken out.'),
    constant('GAP', overTime(gap, length), "The high level's distance from it."),
    constant('PRECISION', array(precision), "One over the white noise's standard deviation.")
  ]
}

function levelsPart({ levels, chain: { rates }, ringDown }: TraceModel): Part {
  if (levels.noise === 'poisson') {
    const constants = [
      constant(
        'LOW',
        array(levels.low),
        'The mean count in each time bin, on the low level and on the high one.'
      ),
      constant('HIGH', array(levels.high))
    ]
    return { code: [chainCode, photonsCode], constants }
  }
  const whitened = (code: string[], own: string[]): Part => ({
    code: [...code, whiteningCode],
    constants: [...own, ...whiteningConstants(levels)]
  })
  if (ringDown) {
    return whitened(
      [ringDownCode],
      [
        constant('DECAYING', rates[HIGH] >= rates[RESTING] ? HIGH : RESTING, 'The hidden state that decays.'),
        constant('RING_DOWN', complex(ringDown[0], ringDown[1]), 'The factor on a ring-down in each sample.')
      ]
    )
  }
  if (levels.offsetVariance > 0)
    return whitened([offsetCode], [constant('OFFSET_VARIANCE', levels.offsetVariance, "Of a shot's offset.")])
  return whitened([chainCode, gaussianCode], [])
}

function optimalPart(model: TraceModel): Part {
  const { code, constants } = levelsPart(model)
  const step = transitionsOf(model.chain)
  return {
    code: [...code, oddsCode],
    constants: [
      constant(
        'STEP',
        array(times(3, (row) => tuple(step.slice(3 * row, 3 * row + 3)))),
        'STEP[a, b] is the chance of going from hidden state a to b in one sample. State 0 rests on the low level, 1 is on the high one, and 2 waits on the low one.'
      ),
      constant(
        'STARTS',
        tuple([model.starts.minus, model.starts.plus]),
        'Where a qubit in 0 and in 1 starts.'
      ),
      ...constants
    ]
  }
}

/** Defines `_filter(traces)`. */
export function filterPart(filter: TraceFilter, length: number): Part {
  if (filter.name === 'optimal') return optimalPart(filter.model)
  if (filter.name !== 'peak') {
    const meaning = 'One weight a sample. Any imaginary part is the weight of Q.'
    return { code: [linearCode], constants: [constant('WEIGHTS', overTime(filter.weights, length), meaning)] }
  }
  const { window, bin, direction, sign } = filter
  return {
    code: [peakCode],
    constants: [
      constant('WINDOW', tuple(window), 'The first sample, and the one after the last.'),
      constant('BIN', bin),
      constant('DIRECTION', complex(direction[0], direction[1]), 'The way that a pulse moves the signal.'),
      constant('SIGN', sign, 'Negative if 0 is the state with the pulse.')
    ]
  }
}
