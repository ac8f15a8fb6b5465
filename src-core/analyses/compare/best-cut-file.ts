import type { SignalDescription } from '../../shots/signal'
import type { Comparison } from './result'

export const BEST_CUT_FILE = { label: 'Best cuts as JSON', fileName: '*-best-cut', extensions: ['json'] }

/** The thresholds placed for codes and for ⟨σz⟩, for control hardware. The top level is that of the quoted code. */
export function bestCutJson(comparison: Comparison, { names, unit }: SignalDescription): string {
  const { bestCut, bestCutForEstimate, repetition, settings } = comparison

  const projection = names.length === 2 ? 'I*cos(angle) + Q*sin(angle)' : 'O'
  const file = {
    ...bestCut,
    signal: names,
    unit,
    rule: `a shot reads + when (${projection} >= value) equals plusAbove; a code reads + when at least "votes" of its shots do`,
    encodingError: settings.encodingError,
    codes: repetition.map(({ qubits, cut }) => ({ qubits, ...cut })),
    estimate: { s0: settings.s0, ...bestCutForEstimate?.cut }
  }
  return `${JSON.stringify(file, null, 2)}\n`
}
