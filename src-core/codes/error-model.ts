import { CIRCUIT_LIMITS } from './limits'
import {
  addShift,
  checkLimit,
  errorAt,
  probabilitiesOf,
  quoted,
  shifted,
  unrolledSteps,
  type Instruction
} from './stim-text'

/** What an error flips. Symptoms are shared between errors, so never change one. */
export interface Symptom {
  /** In ascending order. */
  detectors: number[]
  /** A bit mask. */
  observables: number
}

export interface ModelError {
  probability: number
  /** The error flips the sum of these, modulo 2. Several parts are its decomposition for matching. */
  parts: Symptom[]
}

/** Independent errors, and the detectors and logical observables that each flips. */
export interface ErrorModel {
  detectors: number
  observables: number
  /** For each detector; empty where none are given. */
  coordinates: number[][]
  errors: ModelError[]
}

export const NO_SYMPTOM: Symptom = { detectors: [], observables: 0 }

export function isSilent(symptom: Symptom): boolean {
  return symptom.detectors.length === 0 && symptom.observables === 0
}

/** What two errors flip together. */
export function combined(first: Symptom, second: Symptom): Symptom {
  if (isSilent(first)) return second
  if (isSilent(second)) return first
  const a = first.detectors
  const b = second.detectors
  const detectors: number[] = []
  for (let i = 0, j = 0; i < a.length || j < b.length;) {
    if (j === b.length || a[i] < b[j]) detectors.push(a[i++])
    else if (i === a.length || b[j] < a[i]) detectors.push(b[j++])
    else {
      i++
      j++
    }
  }
  return { detectors, observables: first.observables ^ second.observables }
}

/** As Stim writes it: “D3 D7 L0”. */
export function symptomText({ detectors, observables }: Symptom): string {
  const words = detectors.map((detector) => `D${detector}`)
  for (let index = 0; observables >>> index > 0; index++)
    if ((observables >>> index) & 1) words.push(`L${index}`)
  return words.join(' ')
}

type Statement = { instruction: Instruction } & (
  | { kind: 'error'; probability: number; parts: Symptom[] }
  | { kind: 'declare'; parts: Symptom[] }
  | { kind: 'shift'; detectors: number }
)

function partsOf(
  instruction: Instruction,
  allowed: RegExp,
  seeObservable: (index: number) => void
): Symptom[] {
  const parts = [NO_SYMPTOM]
  instruction.targets.forEach((target, position, all) => {
    const isStray =
      target === '^' && (position === 0 || position === all.length - 1 || all[position - 1] === '^')
    if (!allowed.test(target) || isStray)
      throw errorAt(
        instruction,
        `${quoted(target)} cannot be a target of ${instruction.name.toLowerCase()} here.`
      )
    if (target === '^') return parts.push(NO_SYMPTOM)
    const index = Number(target.slice(1))
    const isDetector = /^d/i.test(target)
    if (!isDetector) seeObservable(index)
    const part = combined(parts[parts.length - 1], {
      detectors: isDetector ? [index] : [],
      observables: isDetector ? 0 : 1 << index
    })
    checkLimit(instruction, part.detectors.length, CIRCUIT_LIMITS.detectorsOfError, 'detectors for one error')
    parts[parts.length - 1] = part
  })
  return parts
}

function statementOf(instruction: Instruction, model: ErrorModel): Statement {
  const parts = (allowed: RegExp): Symptom[] =>
    partsOf(instruction, allowed, (index) => {
      checkLimit(instruction, index + 1, CIRCUIT_LIMITS.observables, 'observables')
      model.observables = Math.max(model.observables, index + 1)
    })
  switch (instruction.name) {
    case 'ERROR':
      return {
        instruction,
        kind: 'error',
        probability: probabilitiesOf(instruction, 1)[0],
        parts: parts(/^([DL]\d+|\^)$/i)
      }
    case 'DETECTOR':
      return { instruction, kind: 'declare', parts: parts(/^D\d+$/i) }
    case 'LOGICAL_OBSERVABLE':
      return { instruction, kind: 'declare', parts: parts(/^L\d+$/i) }
    case 'SHIFT_DETECTORS':
      if (!/^\d+$/.test(instruction.targets.join(' ')))
        throw errorAt(instruction, 'shift_detectors takes one whole number as its target.')
      return { instruction, kind: 'shift', detectors: Number(instruction.targets[0]) }
    default:
      throw errorAt(
        instruction,
        `${quoted(instruction.name)} is not an instruction of a detector error model, which has error, detector, logical_observable, shift_detectors and repeat.`
      )
  }
}

/** Reads Stim's format of detector error models, .dem. */
export function parseErrorModel(text: string, fileName: string): ErrorModel {
  const model: ErrorModel = { detectors: 0, observables: 0, coordinates: [], errors: [] }
  const offset: number[] = []
  let first = 0
  for (const statement of unrolledSteps(text, fileName, (instruction) => [statementOf(instruction, model)])) {
    const { instruction } = statement
    if (statement.kind === 'shift') {
      first += statement.detectors
      addShift(offset, instruction.numbers)
      continue
    }
    const parts = statement.parts.map(({ detectors, observables }) => ({
      detectors: detectors.map((detector) => detector + first),
      observables
    }))
    for (const { detectors } of parts)
      model.detectors = Math.max(model.detectors, (detectors.at(-1) ?? -1) + 1)
    checkLimit(instruction, model.detectors, CIRCUIT_LIMITS.detectors, 'detectors')
    if (statement.kind === 'error') model.errors.push({ probability: statement.probability, parts })
    else
      for (const detector of parts[0].detectors)
        model.coordinates[detector] = shifted(instruction.numbers, offset)
  }
  model.coordinates = Array.from(
    { length: model.detectors },
    (_, detector) => model.coordinates[detector] ?? []
  )
  return model
}
