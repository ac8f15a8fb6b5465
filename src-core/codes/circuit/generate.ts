import { UsageError } from '../../errors'
import { CIRCUIT_LIMITS } from '../limits'

// Memory experiments in the Z basis, as Stim text. Qubits, measurements and detectors are numbered as in Stim's own
// generated circuits, so that shots of those fit.

export interface MemoryExperiment {
  distance: number
  rounds: number
  /** The probability of depolarising after each gate and of the data in each round, and of a flip after each reset. */
  noise: number
}

interface Check {
  ancilla: number
  position: number[]
  basis: 'X' | 'Z'
  /** The data qubit that it meets in each layer of gates, if any. */
  partners: (number | undefined)[]
}

interface Layout {
  data: number[]
  checks: Check[]
  /** The data qubits of the logical Z. */
  logical: number[]
}

function checkExperiment(
  { distance, rounds, noise }: MemoryExperiment,
  data: number,
  ancillas: number
): void {
  if (!Number.isInteger(distance) || distance < 2)
    throw new UsageError('A code’s distance must be a whole number of at least 2.')
  if (!Number.isInteger(rounds) || rounds < 1)
    throw new UsageError('The rounds must be a whole number of at least 1.')
  if (!(noise >= 0 && noise <= 0.5))
    throw new UsageError('The circuit’s noise must be a probability from 0 to 0.5.')
  const needs = { qubits: data + ancillas, measurements: data + ancillas * rounds }
  for (const things of ['qubits', 'measurements'] as const)
    if (needs[things] > CIRCUIT_LIMITS[things])
      throw new UsageError(
        `Distance ${distance} over ${rounds} rounds needs ${needs[things].toLocaleString('en-US')} ${things}, and the limit is ${CIRCUIT_LIMITS[things].toLocaleString('en-US')}. Use a smaller code or fewer rounds.`
      )
}

function memoryCircuit({ data, checks, logical }: Layout, { rounds, noise }: MemoryExperiment): string {
  const ancillas = checks.map(({ ancilla }) => ancilla).sort((a, b) => a - b)
  const noiseOn = (channel: string, qubits: number[]): string[] =>
    noise > 0 ? [`${channel}(${noise}) ${qubits.join(' ')}`] : []
  const noisy = (gate: string, channel: string, qubits: number[]): string[] =>
    qubits.length > 0 ? [`${gate} ${qubits.join(' ')}`, ...noiseOn(channel, qubits), 'TICK'] : []
  const turned = checks.filter(({ basis }) => basis === 'X').map(({ ancilla }) => ancilla)
  const pairsIn = (layer: number): number[] =>
    checks.flatMap(({ ancilla, basis, partners }) => {
      const partner = partners[layer]
      return partner === undefined ? [] : basis === 'X' ? [ancilla, partner] : [partner, ancilla]
    })
  const round = [
    ...noiseOn('DEPOLARIZE1', data),
    ...noisy('H', 'DEPOLARIZE1', turned),
    ...checks[0].partners.flatMap((_, layer) => noisy('CX', 'DEPOLARIZE2', pairsIn(layer))),
    ...noisy('H', 'DEPOLARIZE1', turned),
    ...noisy('MR', 'X_ERROR', ancillas)
  ]

  const latest = (qubit: number, measured: number[], since = 0): string =>
    `rec[${measured.indexOf(qubit) - measured.length - since}]`
  const detector = ({ position }: Check, time: number, records: string[]): string =>
    `DETECTOR(${[...position, time].join(', ')}) ${records.join(' ')}`
  const zChecks = checks.filter(({ basis }) => basis === 'Z')
  const laterRound = [
    ...round,
    `SHIFT_COORDS(${[...checks[0].position.map(() => 0), 1].join(', ')})`,
    ...[...checks]
      .sort((a, b) => a.ancilla - b.ancilla)
      .map((check) =>
        detector(
          check,
          0,
          [0, ancillas.length].map((since) => latest(check.ancilla, ancillas, since))
        )
      )
  ]
  return [
    ...noisy('R', 'X_ERROR', [...data, ...ancillas]),
    ...round,
    ...zChecks.map((check) => detector(check, 0, [latest(check.ancilla, ancillas)])),
    ...(rounds > 1 ? [`REPEAT ${rounds - 1} {`, ...laterRound.map((line) => `    ${line}`), '}'] : []),
    `M ${data.join(' ')}`,
    ...zChecks.map((check) =>
      detector(check, 1, [
        ...check.partners.flatMap((partner) => (partner === undefined ? [] : [latest(partner, data)])),
        latest(check.ancilla, ancillas, data.length)
      ])
    ),
    `OBSERVABLE_INCLUDE(0) ${logical.map((qubit) => latest(qubit, data)).join(' ')}`,
    ''
  ].join('\n')
}

/** Data qubits have the even numbers, and the ancillas between them the odd ones. */
export function repetitionCode(experiment: MemoryExperiment): string {
  const { distance } = experiment
  checkExperiment(experiment, distance, distance - 1)
  const data = Array.from({ length: distance }, (_, i) => 2 * i)
  const checks = data.slice(1).map((qubit): Check => ({
    ancilla: qubit - 1,
    position: [qubit - 1],
    basis: 'Z',
    partners: [qubit - 2, qubit]
  }))
  return memoryCircuit({ data, checks, logical: data.slice(-1) }, experiment)
}

/**
 * The way from an ancilla to its partner in each layer. A fault halfway spreads to the last two partners, and in this
 * order they lie across the logical operator that they could shorten.
 */
const GATE_ORDER = {
  X: [
    [1, 1],
    [-1, 1],
    [1, -1],
    [-1, -1]
  ],
  Z: [
    [1, 1],
    [1, -1],
    [-1, 1],
    [-1, -1]
  ]
}

/** The rotated surface code. Data qubits lie at odd coordinates, and ancillas at even ones. */
export function surfaceCode(experiment: MemoryExperiment): string {
  const { distance } = experiment
  checkExperiment(experiment, distance ** 2, distance ** 2 - 1)
  const edge = 2 * distance
  const qubitAt = (x: number, y: number): number => x + (y >> 1) * (edge + 1)
  const isInside = (coordinate: number): boolean => coordinate > 0 && coordinate < edge
  const odd = Array.from({ length: distance }, (_, i) => 2 * i + 1)
  const checks: Check[] = []
  for (let x = 0; x <= edge; x += 2)
    for (let y = 0; y <= edge; y += 2) {
      const basis = (x + y) % 4 === 0 ? 'Z' : 'X'
      if (!isInside(basis === 'X' ? x : y)) continue
      const partners = GATE_ORDER[basis].map(([dx, dy]) =>
        isInside(x + dx) && isInside(y + dy) ? qubitAt(x + dx, y + dy) : undefined
      )
      checks.push({ ancilla: qubitAt(x, y), position: [x, y], basis, partners })
    }
  const data = odd.flatMap((y) => odd.map((x) => qubitAt(x, y)))
  return memoryCircuit({ data, checks, logical: data.slice(0, distance) }, experiment)
}
