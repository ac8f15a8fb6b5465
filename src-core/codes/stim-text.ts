import { InputError } from '../errors'
import { CIRCUIT_LIMITS } from './limits'

// The syntax that Stim's circuits and error models share: instructions, comments, tags and repeated blocks.

export interface Place {
  fileName: string
  line: number
}

export interface Instruction extends Place {
  /** In capitals, since names ignore case. */
  name: string
  numbers: number[]
  targets: string[]
  /** Whether a block starts or ends just before it. */
  isAfterBrace?: boolean
}

/** A kind of step whose number is limited. */
export interface Limited<Step> {
  things: string
  limit: number
  includes: (step: Step) => boolean
}

const INSTRUCTION = /^([a-z]\w*)(?:\[[^\]]*\])?(?:\(([^)#]*)\))?(?=$|[\s#])([^#]*)/i
const NUMBER = /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i

export function errorAt({ fileName, line }: Place, fault: string): InputError {
  return new InputError(`${fileName}, line ${line}: ${fault}`)
}

export function quoted(text: string): string {
  return `“${text.length > 40 ? `${text.slice(0, 40)}…` : text}”`
}

export function checkLimit(place: Place, count: number, limit: number, things: string): void {
  if (count > limit)
    throw errorAt(
      place,
      `this passes the limit of ${limit.toLocaleString('en-US')} ${things}. Use a smaller code or fewer rounds.`
    )
}

function instructionOf(text: string, place: Place): Instruction {
  const match = INSTRUCTION.exec(text)
  if (!match)
    throw errorAt(place, `${quoted(text)} is not an instruction. Stim's have the form NAME(numbers) targets.`)
  const numbers = (match[2]?.trim() ? match[2].split(',') : []).map((word) => {
    if (!NUMBER.test(word.trim()) || !Number.isFinite(Number(word)))
      throw errorAt(place, `${quoted(word.trim())} is not a number.`)
    return Number(word)
  })
  return { ...place, name: match[1].toUpperCase(), numbers, targets: match[3].match(/[*{]|[^\s*{]+/g) ?? [] }
}

function repeatsOf(instruction: Instruction): number {
  const [count, brace, ...rest] = instruction.targets
  if (!/^0*[1-9]\d*$/.test(count) || brace !== '{' || rest.length + instruction.numbers.length > 0)
    throw errorAt(
      instruction,
      'a block starts with “REPEAT n {” on a line of its own, where n is at least 1.'
    )
  checkLimit(instruction, Number(count), CIRCUIT_LIMITS.repeats, 'repetitions in a REPEAT block')
  return Number(count)
}

/**
 * The steps of a file, with its blocks written out. Each line is translated once, and its repetitions share those steps.
 * A block's targets, and the steps that `limited` picks out, are counted before it is written out.
 */
export function unrolledSteps<Step>(
  text: string,
  fileName: string,
  stepsOf: (instruction: Instruction) => Step[],
  limited: Limited<Step>[] = []
): Step[] {
  const steps: Step[] = []
  const open: { place: Place; repeats: number; start: number; sizesBefore: number[] }[] = []
  const limits = [
    { limit: CIRCUIT_LIMITS.targets, things: 'targets, with every REPEAT block written out' },
    ...limited
  ]
  let sizes = limits.map(() => 0)
  let isAfterBrace = false
  const grow = (place: Place, added: number[]): void => {
    sizes = sizes.map((size, i) => size + added[i])
    limits.forEach(({ limit, things }, i) => checkLimit(place, sizes[i], limit, things))
  }
  text.split('\n').forEach((whole, index) => {
    const content = whole.trim()
    const place = { fileName, line: index + 1 }
    if (content === '' || content.startsWith('#')) return
    if (/^\}\s*(#|$)/.test(content)) {
      const block = open.pop()
      if (!block) throw errorAt(place, 'this “}” closes no REPEAT block.')
      grow(
        block.place,
        sizes.map((size, i) => (size - block.sizesBefore[i]) * (block.repeats - 1))
      )
      const end = block.start + (steps.length - block.start) * (block.repeats - 1)
      for (let i = block.start; i < end; i++) steps.push(steps[i])
      isAfterBrace = true
      return
    }
    const instruction = instructionOf(content, place)
    if (instruction.name === 'REPEAT') {
      open.push({ place, repeats: repeatsOf(instruction), start: steps.length, sizesBefore: sizes })
      isAfterBrace = true
      return
    }
    const own = stepsOf({ ...instruction, isAfterBrace })
    const targets = Math.max(1, instruction.targets.length, instruction.numbers.length)
    grow(place, [targets, ...limited.map(({ includes }) => own.filter(includes).length)])
    for (const step of own) steps.push(step)
    isAfterBrace = false
  })
  if (open.length > 0) throw errorAt(open[0].place, 'this REPEAT block is never closed by a “}”.')
  return steps
}

export function probabilitiesOf(instruction: Instruction, count: number): number[] {
  const { name, numbers } = instruction
  if (numbers.length !== count)
    throw errorAt(
      instruction,
      `${name} takes ${count || 'no'} ${count === 1 ? 'probability' : 'probabilities'} in parentheses, and has ${numbers.length}.`
    )
  if (numbers.some((each) => each < 0) || numbers.reduce((sum, each) => sum + each, 0) > 1 + 1e-9)
    throw errorAt(instruction, `the probability of ${name} must lie between 0 and 1.`)
  return numbers
}

/** Coordinates plus an offset. The offset's further dimensions are left out. */
export function shifted(coordinates: number[], offset: number[]): number[] {
  return coordinates.map((each, axis) => each + (offset[axis] ?? 0))
}

export function addShift(offset: number[], shift: number[]): void {
  shift.forEach((each, axis) => (offset[axis] = (offset[axis] ?? 0) + each))
}
