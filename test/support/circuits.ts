import { compileCircuit } from '../../src-core/codes/circuit/compile'
import { parseCircuit } from '../../src-core/codes/circuit/parse'

export const compiledText = (source, options = {}) =>
  compileCircuit(parseCircuit(source, 'c.stim'), { readoutNoise: 'keep', decompose: false, ...options })
