import { compareExactly } from '../compare/exact'
import { formatNumber, formatRate } from '../../numbers'
import { DECODER_NAMES } from '../../presentation/glossary'
import type { Table } from '../../presentation/sheet'
import { buildIdealReadout, DEFAULT_IDEAL, type IdealReadout } from '../../readout/ideal'
import { DECODERS, type Decoders } from '../../values'
import type { Comparison } from '../compare/result'
import { DEFAULT_COMPARE } from '../compare/settings'

type ReadoutKind = IdealReadout['kind']

export const READOUT_KINDS: readonly ReadoutKind[] = ['gaussian', 'peak']
export const READOUT_NAMES: Record<ReadoutKind, string> = { gaussian: 'Gaussian', peak: 'Peak signal' }

/** Table S.1 as printed, for N = 1…9. These are shown beside our values and enter no computation. */
const TABLE_S1: Record<ReadoutKind, Decoders<number[]>> = {
  gaussian: {
    thresholded: [0.0786, 0.0786, 0.0176, 0.0176, 0.00431, 0.00431, 0.0011, 0.0011, 0.000289],
    soft: [0.0786, 0.0228, 0.00715, 0.00234, 0.000783, 0.000266, 9.14e-5, 3.17e-5, 1.1e-5]
  },
  peak: {
    thresholded: [0.253, 0.208, 0.172, 0.124, 0.121, 0.0845, 0.0715, 0.063, 0.0465],
    soft: [0.253, 0.166, 0.116, 0.0832, 0.0608, 0.045, 0.0334, 0.0247, 0.0187]
  }
}

/** For each of these, the paper says that soft decoding needs 6 qubits and thresholding 9. */
export const CLAIMS: { kind: ReadoutKind; encodingError: number; target: number }[] = [
  { kind: 'gaussian', encodingError: 0, target: 3e-4 },
  { kind: 'gaussian', encodingError: 0.01, target: 8e-4 },
  { kind: 'peak', encodingError: 0, target: 0.05 },
  { kind: 'peak', encodingError: 0.05, target: 0.08 }
]
const CLAIMED_QUBITS: Decoders<number> = { thresholded: 9, soft: 6 }

export function paperReadout(kind: ReadoutKind, snr = 2): IdealReadout {
  return { ...DEFAULT_IDEAL, kind, snr, fractionalBins: true }
}

export function paperComparison({ kind, encodingError, target }: (typeof CLAIMS)[0]): Comparison {
  return compareExactly(buildIdealReadout(paperReadout(kind)).readout.discretise(), {
    ...DEFAULT_COMPARE,
    encodingError,
    target
  })
}

export interface PublishedValue {
  readout: ReadoutKind
  quantity: string
  published: number
  computed: number | null
}

export function publishedAgainstComputed(): PublishedValue[] {
  const comparisons = CLAIMS.map(paperComparison)
  const rates = CLAIMS.flatMap(({ kind, encodingError }, i) =>
    DECODERS.flatMap((decoder) =>
      (encodingError === 0 ? comparisons[i].repetition : []).map((row, n) => ({
        readout: kind,
        quantity: `${DECODER_NAMES[decoder]} error, N = ${row.qubits}`,
        published: TABLE_S1[kind][decoder][n],
        computed: row[decoder].value
      }))
    )
  )
  const qubits = CLAIMS.flatMap(({ kind, encodingError, target }, i) =>
    DECODERS.map((decoder) => ({
      readout: kind,
      quantity: `${DECODER_NAMES[decoder]} qubits for ${formatRate(target)}, η = ${encodingError}`,
      published: CLAIMED_QUBITS[decoder],
      computed: comparisons[i].qubitsNeeded[decoder]
    }))
  )
  return [...rates, ...qubits]
}

export function publishedTables(values: PublishedValue[]): Table[] {
  return READOUT_KINDS.map((kind) => ({
    title: `${READOUT_NAMES[kind]} readout, r = 2`,
    columns: [
      { label: 'Quantity', isText: true },
      { label: 'Published' },
      { label: 'Computed' },
      { label: 'Difference' }
    ],
    rows: values
      .filter(({ readout }) => readout === kind)
      .map(({ quantity, published, computed }) => [
        quantity,
        formatRate(published),
        computed === null ? '—' : formatRate(computed, 4),
        computed === null ? '—' : `${formatNumber(Number((100 * (computed / published - 1)).toFixed(2)))}%`
      ]),
    note:
      kind === 'peak'
        ? 'The published rates are Monte Carlo estimates. Ours use fractional bins.'
        : 'The published rates have three digits.'
  }))
}
