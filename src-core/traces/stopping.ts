import { countAtOrBelow, logSpace, minBy, times } from '../numerics/arrays'
import type { Interval } from '../values'
import { errorOf } from './folds'

// A readout may stop as soon as its running log-likelihood ratio leaves two bounds. At a deadline the sign decides.

const BOUNDS = times(26, (i) => (50 + 35 * i) / 100)
const DEADLINES = 8
const POINTS = 14

/** When each shot first passed each bound, and its sign at each deadline. */
export class Passages {
  readonly deadlines: number[]
  readonly shots: { label: number; up: Int32Array; down: Int32Array; readsPlus: boolean[] }[] = []

  constructor(ends: number[]) {
    const stride = Math.ceil(ends.length / (1.5 * DEADLINES))
    this.deadlines = ends.filter((_, i) => (ends.length - 1 - i) % stride === 0).slice(-DEADLINES - 2)
  }

  add(running: Float64Array, label: number): void {
    const [up, down] = times(2, () => new Int32Array(BOUNDS.length).fill(running.length + 1))
    for (let t = 0, above = 0, below = 0; t < running.length; t++) {
      while (above < BOUNDS.length && running[t] > BOUNDS[above]) up[above++] = t + 1
      while (below < BOUNDS.length && -running[t] > BOUNDS[below]) down[below++] = t + 1
    }
    this.shots.push({ label, up, down, readsPlus: this.deadlines.map((end) => running[end - 1] > 0) })
  }
}

interface Bounds {
  lower: number
  upper: number
  /** In samples, as all times here. */
  deadline: number
}

export interface StoppingRule extends Bounds {
  /** Over both states alike. */
  meanTime: number
  error: Interval
}

/** What a rule does to one half of the shots: for − and +, how many it misreads and how long it takes in all. */
interface Tally {
  wrong: number[]
  time: number[]
}

interface Half {
  shots: number[]
  tallies: Tally[]
}

function tallied(shots: Passages['shots'], deadlines: number[]): Half {
  const count = deadlines.length
  const [wrong, time] = times(2, () => new Float64Array(2 * BOUNDS.length ** 2 * (count + 1)))
  const stopped = new Float64Array(time.length)
  const late = new Float64Array(time.length)
  const sizes = [0, 0]
  const firstAfter = (end: number): number => countAtOrBelow(deadlines, end - 1)
  for (const { label, up, down, readsPlus } of shots) {
    sizes[label]++
    const upSlot = up.map(firstAfter)
    const downSlot = down.map(firstAfter)
    const misses = deadlines.flatMap((_, i) => (readsPlus[i] === (label === 1) ? [] : i))
    for (let a = 0, at = label * (count + 1); a < BOUNDS.length; a++) {
      for (let b = 0; b < BOUNDS.length; b++, at += 2 * (count + 1)) {
        const isUp = up[a] < down[b]
        const slot = isUp ? upSlot[a] : downSlot[b]
        stopped[at + slot]++
        time[at + slot] += isUp ? up[a] : down[b]
        if (isUp !== (label === 1)) wrong[at + slot]++
        for (let i = 0; i < misses.length && misses[i] < slot; i++) late[at + misses[i]]++
      }
    }
  }
  const tallies = times(BOUNDS.length ** 2, (pair) => {
    const sofar = times(2, () => ({ stopped: 0, wrong: 0, time: 0 }))
    return deadlines.map((deadline, slot) => {
      const each = sofar.map((own, label) => {
        const at = (2 * pair + label) * (count + 1) + slot
        own.stopped += stopped[at]
        own.wrong += wrong[at]
        own.time += time[at]
        return [own.wrong + late[at], own.time + deadline * (sizes[label] - own.stopped)]
      })
      return { wrong: each.map(([own]) => own), time: each.map(([, own]) => own) }
    })
  })
  return { shots: sizes, tallies: tallies.flat() }
}

function meanOf(halves: Half[], rule: number, key: keyof Tally): number {
  const total = (label: number, of: (half: Half) => number[]): number =>
    halves.reduce((all, half) => all + of(half)[label], 0)
  const share = (label: number): number =>
    total(label, ({ tallies }) => tallies[rule][key]) / total(label, ({ shots }) => shots)
  return (share(0) + share(1)) / 2
}

export interface Stopping {
  /** The fastest rule for each of several errors, from the quickest to the surest. */
  curve: StoppingRule[]
  /** The fastest that reaches the error asked for, or else comes within a tenth of the least. */
  rule: StoppingRule
}

/** A rule's error is that of the same choice made on one half of the shots and scored on the other. */
export function stoppingOf({ shots, deadlines }: Passages, goal: number): Stopping {
  const seen = [0, 0]
  const sides = shots.map(({ label }) => seen[label]++ % 2)
  const halves = times(2, (side) =>
    tallied(
      shots.filter((_, i) => sides[i] === side),
      deadlines
    )
  )
  const rules = times(halves[0].tallies.length, Number)
  const [whole, ...parts] = [halves, [halves[0]], [halves[1]]].map((own) => {
    const [errors, durations] = (['wrong', 'time'] as const).map((key) =>
      rules.map((rule) => meanOf(own, rule, key))
    )
    return { errors, durations, least: errors.reduce((a, b) => Math.min(a, b)) }
  })
  // Each part aims as far above its own least error, since the shots that no rule reads rightly fall unevenly.
  const fastest = ({ errors, durations, least }: typeof whole, excess: number): number =>
    minBy(rules, (rule) => (errors[rule] <= least + excess ? durations[rule] : Infinity))
  const ruleFor = (error: number): StoppingRule => {
    const rule = fastest(whole, error - whole.least)
    const crossed = parts.map(
      (part, side) => halves[1 - side].tallies[fastest(part, error - whole.least)].wrong
    )
    const pair = Math.floor(rule / deadlines.length)
    return {
      lower: -BOUNDS[pair % BOUNDS.length],
      upper: BOUNDS[Math.floor(pair / BOUNDS.length)],
      deadline: deadlines[rule % deadlines.length],
      meanTime: whole.durations[rule],
      error: errorOf(
        times(2, (label) => crossed[0][label] + crossed[1][label]),
        seen
      )
    }
  }
  const surest = 1.1 * whole.least + 1 / shots.length
  const curve = logSpace(Math.max(0.25, 1.5 * surest), surest, POINTS).map(ruleFor)
  return {
    curve: curve.filter(({ meanTime }, i) => meanTime !== curve[i - 1]?.meanTime),
    rule: ruleFor(Math.max(goal, surest))
  }
}
