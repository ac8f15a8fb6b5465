import { listNames } from '../column'
import { NAMES, quadraturePairs, qubitInName, stateVariants } from '../names'
import type { Check } from './check'

/** Two channels of one digitiser, or the parts of one array. */
const BELONG_TOGETHER = /^ch(an(nel)?)?[\s_]?[\da-d]$|\]$|\.(re|im)$/i

/** Data is read as an experiment for want of labels, but two signals that nothing else explains may be the states. */
export const unnamedSignals: Check = ({ mapping, choices, purpose, expectation }) => {
  const { signal, labels, joint, calibrationPoints, polar } = mapping
  const isSettled = expectation || choices.signal || choices.labels || joint || calibrationPoints || polar
  if (purpose === 'calibration' || labels !== 'none' || isSettled) return []
  const firsts = signal.map(([name]) => name).filter((name) => !NAMES.numberedReadout.test(name))
  const [numbered] = stateVariants(firsts, true).filter(
    (names) => !qubitInName(names[0]) || firsts.length > new Set(firsts.map(qubitInName)).size
  )
  const areUnnamed = firsts.length === 2 && !firsts.some(qubitInName) && !firsts[0].endsWith(']')
  const [pair] = signal.filter(
    (names) => names.length === 2 && quadraturePairs(names).length === 0 && !BELONG_TOGETHER.test(names[0])
  )
  const names = numbered ?? (areUnnamed ? firsts : signal.length === 1 ? pair : undefined)
  if (!names) return []
  const message = `Only a convention says that ${listNames(names)} are no prepared states. If they are, name each state's columns; if not, say that the shots have no labels.`
  return [{ message, hint: { stateColumns: null, labels: 'none' }, isLikelyRight: true }]
}
