import { listNames } from '../column'
import { qubitInName } from '../names'
import { aside } from '../proposal'
import type { Check } from './check'

const MOST_OFFERED = 3

/** An experiment's columns are read as points of one qubit, which they are not if they are named after several. */
export const qubitsAsPoints: Check = ({ purpose, mapping: { signal, joint, by }, choices }) => {
  if (purpose !== 'estimation' || joint || by !== null || signal.length < 2) return []
  const qubits = signal.map(([name]) => qubitInName(name))
  const areNamed = !qubits.includes(undefined) && new Set(qubits).size === qubits.length
  const areNumberedPairs = signal.every(([name], _, all) => /^I_?\d+$/.test(name) && all[0].length === 2)
  if (!areNamed && !areNumberedPairs) return []
  return [
    {
      message: `The columns ${listNames(
        signal.map(([name]) => name),
        4
      )} are named like several qubits, but are read as points of one, with one calibration. Choose one qubit's signal, or estimate them jointly.`,
      hint: { signal: signal[0], joint: null },
      isMild: !areNamed || choices.signal !== undefined,
      isLikelyRight: true,
      remedies: signal.slice(0, MOST_OFFERED).map((group) => aside({ signal: [group] }))
    }
  ]
}
