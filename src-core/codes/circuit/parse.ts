import { CIRCUIT_LIMITS } from '../limits'
import { checkLimit, errorAt, probabilitiesOf, quoted, unrolledSteps, type Instruction } from '../stim-text'
import {
  PADDING,
  PAULI,
  PRODUCT,
  type Circuit,
  type Fault,
  type MeasureStep,
  type NoiseStep,
  type Step
} from './circuit'
import {
  applying,
  CONTROLLED_GATES,
  exchangeWithZ,
  ONE_QUBIT_GATES,
  onProduct,
  PAIR_GATES,
  phased
} from './gates'
import { groupsOf, lookbackOf, matching, TargetReader, type Product } from './targets'

const IXYZ = [PAULI.I, PAULI.X, PAULI.Y, PAULI.Z]

function pauliOf(axis: string): number {
  return PAULI[(axis || 'Z') as 'X' | 'Y' | 'Z']
}

/** The faults of a channel on one qubit or two, in Stim's order: X, Y, Z, or IX, IY, … ZZ. */
function faultsOf(probabilities: number[]): Fault[] {
  return probabilities.map((probability, i) => ({
    probability,
    paulis: probabilities.length === 3 ? [IXYZ[i + 1]] : [IXYZ[(i + 1) >> 2], IXYZ[(i + 1) & 3]]
  }))
}

/** Translates one instruction at a time into steps. */
class Translator {
  readonly targets = new TargetReader()
  sweepBits = 0
  /** The correlated errors that an ELSE_CORRELATED_ERROR would continue, and the chance that none of them occurs. */
  private chain?: { step: NoiseStep; remaining: number }

  stepsOf(instruction: Instruction): Step[] {
    if (instruction.name !== 'ELSE_CORRELATED_ERROR' || instruction.isAfterBrace) this.chain = undefined
    const steps =
      this.annotation(instruction) ??
      this.noise(instruction) ??
      this.collapse(instruction) ??
      this.gate(instruction)
    if (steps) return steps
    throw errorAt(
      instruction,
      instruction.name.startsWith('HERALDED_')
        ? `${instruction.name} is not supported, because the matcher makes no use of heralds. Remove it and its detectors.`
        : `${quoted(instruction.name)} is not an instruction of Stim's circuits. Check its spelling, and that this file is a circuit.`
    )
  }

  private annotation(instruction: Instruction): Step[] | undefined {
    const { name, numbers, targets, line } = instruction
    const lookbacks = (): number[] => targets.map((target) => lookbackOf(instruction, target))
    switch (name) {
      case 'TICK':
      case 'SHIFT_COORDS':
        if (targets.length > 0) throw errorAt(instruction, `${name} takes no targets.`)
        return name === 'TICK' ? [] : [{ kind: 'shift', coordinates: numbers }]
      case 'QUBIT_COORDS':
      case 'I_ERROR':
      case 'II_ERROR':
        for (const target of targets) matching(instruction, target, /^\d+$/, 'the numbers of qubits')
        return []
      case 'DETECTOR':
        return [{ kind: 'detector', lookbacks: lookbacks(), coordinates: numbers, line }]
      case 'OBSERVABLE_INCLUDE':
        if (numbers.length !== 1 || !Number.isInteger(numbers[0]) || numbers[0] < 0)
          throw errorAt(
            instruction,
            `${name} takes the number of its observable in parentheses, such as (0).`
          )
        checkLimit(instruction, numbers[0] + 1, CIRCUIT_LIMITS.observables, 'observables')
        return [{ kind: 'observable', lookbacks: lookbacks(), index: numbers[0], line }]
    }
  }

  private noise(instruction: Instruction): Step[] | undefined {
    const { name } = instruction
    const channels = (channel: NoiseStep['channel'], faults: Fault[]): Step[] =>
      groupsOf(instruction, faults[0].paulis.length).map((group) => ({
        kind: 'noise',
        channel,
        qubits: this.targets.distinct(instruction, group),
        faults
      }))
    const count = name.endsWith('1') ? 3 : 15
    switch (name) {
      case 'X_ERROR':
      case 'Y_ERROR':
      case 'Z_ERROR':
        return channels('flip', [
          { probability: probabilitiesOf(instruction, 1)[0], paulis: [pauliOf(name[0])] }
        ])
      case 'DEPOLARIZE1':
      case 'DEPOLARIZE2': {
        const [probability] = probabilitiesOf(instruction, 1)
        if (probability > count / (count + 1))
          throw errorAt(
            instruction,
            `${name} depolarises fully at ${count}/${count + 1}, so its probability cannot be higher.`
          )
        return channels('depolarising', faultsOf(new Array(count).fill(probability / count)))
      }
      case 'PAULI_CHANNEL_1':
      case 'PAULI_CHANNEL_2':
        return channels('pauli', faultsOf(probabilitiesOf(instruction, count)))
      case 'E':
      case 'CORRELATED_ERROR': {
        const step: NoiseStep = { kind: 'noise', channel: 'correlated', qubits: [], faults: [] }
        this.chain = { step, remaining: 1 }
        this.extendChain(instruction)
        return [step]
      }
      case 'ELSE_CORRELATED_ERROR':
        this.extendChain(instruction)
        return []
    }
  }

  private extendChain(instruction: Instruction): void {
    if (!this.chain)
      throw errorAt(instruction, `${instruction.name} must directly follow another correlated error.`)
    const { step, remaining } = this.chain
    const [probability] = probabilitiesOf(instruction, 1)
    const paulis = step.qubits.map((): number => PAULI.I)
    for (const target of instruction.targets.filter((each) => each !== '*')) {
      const { qubit, pauli } = this.targets.factor(instruction, target)
      if (!step.qubits.includes(qubit)) step.qubits.push(qubit)
      paulis[step.qubits.indexOf(qubit)] ^= pauli
    }
    step.faults.push({ probability: probability * remaining, paulis })
    this.chain.remaining *= 1 - probability
  }

  /** Measurements and resets. */
  private collapse(instruction: Instruction): Step[] | undefined {
    const { name, targets } = instruction
    if (name === 'MPP')
      return this.targets.products(instruction).flatMap((each) => this.measured(instruction, each))
    if (name === 'MPAD')
      return targets.flatMap((target) => {
        const isInverted = matching(instruction, target, /^[01]$/, 'the bits 0 and 1')[0] === '1'
        return this.measured(instruction, { factors: [], isInverted })
      })
    const [, kind, axes] = /^(MR|M|R)([XYZ]?)$/.exec(name) ?? /^(M)(XX|YY|ZZ)$/.exec(name) ?? []
    if (!kind) return undefined
    const pauli = pauliOf(axes.slice(0, 1))
    if (kind === 'R') probabilitiesOf(instruction, 0)
    return groupsOf(instruction, axes.length || 1).flatMap((group): Step[] => {
      const plain = kind === 'R' ? group : group.map((target) => target.replace(/^!/, ''))
      const factors = this.targets.distinct(instruction, plain).map((qubit) => ({ qubit, pauli }))
      const isInverted = group.filter((target) => target.startsWith('!')).length === 1
      const measurement = kind === 'R' ? [] : this.measured(instruction, { factors, isInverted })
      if (kind === 'M') return measurement
      return [...measurement, { kind: 'reset', qubit: factors[0].qubit }, ...exchangeWithZ(factors[0], true)]
    })
  }

  private measured(instruction: Instruction, { factors, isInverted }: Product): Step[] {
    const labels = factors.map(({ qubit }) => this.targets.labels[qubit])
    const step: MeasureStep = {
      kind: 'measure',
      qubit: factors[0]?.qubit ?? PADDING,
      label: labels.length > 1 ? PRODUCT : (labels[0] ?? PADDING),
      site:
        labels.length > 1
          ? factors
              .map(({ qubit, pauli }) => `${pauli}:${qubit}`)
              .sort()
              .join()
          : `${labels}`,
      basis: factors[0]?.pauli ?? PAULI.I,
      isInverted,
      misread: instruction.numbers.length > 0 ? probabilitiesOf(instruction, 1)[0] : null
    }
    return onProduct(factors, [step], true)
  }

  private gate(instruction: Instruction): Step[] | undefined {
    const { name, targets } = instruction
    const single = ONE_QUBIT_GATES.get(name)
    const pair = PAIR_GATES.get(name)
    if (!single && !pair && name !== 'SPP' && name !== 'SPP_DAG') return undefined
    probabilitiesOf(instruction, 0)
    if (single) return targets.flatMap((target) => single(this.targets.qubit(instruction, target)))
    if (!pair)
      return this.targets
        .products(instruction)
        .flatMap(({ factors, isInverted }) => phased(factors, isInverted !== (name === 'SPP_DAG')))
    return groupsOf(instruction, 2).flatMap((group) => {
      if (CONTROLLED_GATES.has(name) && group.some(isBit)) return this.controlledByBit(instruction, group)
      const [first, second] = this.targets.distinct(instruction, group)
      return pair(first, second)
    })
  }

  private controlledByBit(instruction: Instruction, pair: string[]): Step[] {
    const { name, line } = instruction
    const paulis = CONTROLLED_GATES.get(name)!
    if (pair.some((target, side) => isBit(target) && paulis[side] !== PAULI.Z))
      throw errorAt(
        instruction,
        `a measurement or a sweep bit can only be the Z control of a gate, and ${name} ${pair.join(' ')} would change one.`
      )
    if (pair.every(isBit)) return []
    const side = pair.findIndex(isBit)
    const qubit = this.targets.qubit(instruction, pair[1 - side])
    const factor = { qubit, pauli: paulis[1 - side] }
    if (pair[side].startsWith('rec'))
      return applying(factor, {
        kind: 'feedback',
        lookback: lookbackOf(instruction, pair[side]),
        qubit,
        line
      })
    const bit = Number(
      matching(instruction, pair[side], /^sweep\[(\d+)\]$/, 'sweep bits such as sweep[0]')[1]
    )
    checkLimit(instruction, bit + 1, CIRCUIT_LIMITS.sweepBits, 'sweep bits')
    this.sweepBits = Math.max(this.sweepBits, bit + 1)
    return applying(factor, { kind: 'sweep', bit, qubit })
  }
}

function isBit(target: string): boolean {
  return /^(rec|sweep)\[/.test(target)
}

/** Reads Stim's format of circuits, .stim. */
export function parseCircuit(text: string, fileName: string): Circuit {
  const translator = new Translator()
  const steps = unrolledSteps(text, fileName, (instruction) => translator.stepsOf(instruction), [
    {
      things: 'measurements',
      limit: CIRCUIT_LIMITS.measurements,
      includes: ({ kind }) => kind === 'measure'
    },
    { things: 'detectors', limit: CIRCUIT_LIMITS.detectors, includes: ({ kind }) => kind === 'detector' }
  ])
  const counts = { measurements: 0, detectors: 0, observables: 0 }
  for (const step of steps) {
    if (step.kind === 'measure') counts.measurements++
    if (!('line' in step)) continue
    const place = { fileName, line: step.line }
    if (step.kind === 'detector') counts.detectors++
    if (step.kind === 'observable') counts.observables = Math.max(counts.observables, step.index + 1)
    for (const lookback of step.kind === 'feedback' ? [step.lookback] : step.lookbacks)
      if (lookback > counts.measurements)
        throw errorAt(
          place,
          `rec[-${lookback}] lies before the start of the record, which has ${counts.measurements} bits at that point.`
        )
  }
  return {
    fileName,
    qubits: translator.targets.labels.length,
    sweepBits: translator.sweepBits,
    ...counts,
    steps
  }
}
