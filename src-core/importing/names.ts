import { ROLES, type Role } from './mapping'

/** Words for −, + and a third state that go together. */
const STATE_WORDS: string[][] = [
  ['ground', 'excited'],
  ['gnd', 'exc'],
  ['dark', 'bright'],
  ['down', 'up'],
  ['minus', 'plus'],
  ['zero', 'one', 'two'],
  ['singlet', 'triplet'],
  ['↓', '↑'],
  ['no_pi', 'pi'],
  ['nopi', 'pi'],
  ['off', 'on'],
  ['false', 'true'],
  ['g', 'e', 'f'],
  ['-', '+'],
  ['−', '+']
]
/** As labels these are clear, but as parts of a name they are not. */
const LABEL_WORDS = [['s', 't']]
const STATE_DIGITS = ['0', '1', '2']
const QUADRATURE_WORDS = [
  ['i', 'q'],
  ['re', 'im'],
  ['real', 'imag'],
  ['real', 'imaginary'],
  ['inphase', 'quadrature'],
  ['x', 'y']
]

const FROM_THE_SIGNAL =
  /final|measured|outcome|result|assigned|predicted|herald|valid|flag|classif|thresh|^has_?atom|occupied|(^|_)bits?(_|$)/

export const NAMES = {
  state:
    /^(y|x0|bitstrings?|class|target|truth|logical.*|labels?|.*states?|states?[\s_-].*|prep.*|init.*|.*[\s_]label)$/i,
  /** Names that signals have too. */
  perhapsState: /^(y|x0)$/i,
  notState: new RegExp(`time|delay|volt|ampl|freq|length|duration|${FROM_THE_SIGNAL.source}`, 'i'),
  qubit: /^(qubits?|qubit[\s_-]?(id|index|label|name|number|no)|qb|q[\s_-]?(id|index)|ion|atom|site|roi)$/i,
  /** What is worked out from the signal, and so changes with it. */
  verdict: new RegExp(`state|${FROM_THE_SIGNAL.source}`, 'i'),
  record: /^(record|shot|trial|sequence|run|iteration|id|experiment|frame)s?([\s_-]?(id|index|number|no))?$/i,
  round: /^(round|readout|repeat|repetition|rep|step)([\s_-]?(id|index|number|no))?$/i,
  bookkeeping:
    /^(|#|(.*[\s_])?(index|idx)|unnamed.*|row|no\.?|nr\.?|id|shots?|points?|iteration|trial|record|rep|repetition|sample|time.*|date.*|temp(erature)?([\s_].*)?|herald.*)$/i,
  /** A reading of the apparatus that is logged beside the shots. */
  monitor: /^(temp|temperature|fridge|mxc|mk|pressure|humidity|elapsed)$/,
  setting: /(?<![st])amp|freq|power|gain|detun|atten|bias|length|duration|flux|resonator|channel/i,
  /** A readout's line, which may stand for its qubit. */
  line: /resonator|channel/i,
  swept:
    /(?<![st])amp|freq|power|gain|detun|atten|bias|length|duration|flux|delay|wait|idle|depth|phase|angle|width|sweep|(^|_)(t|tau|time)(_|$)/i,
  /** What only counts repeats of the same experiment, or tells the time of day. */
  repeat:
    /^(n_?)?(#|n|shot|iteration|trial|record|rep|repeat|repetition|run|acq|acquisition|batch|block|chunk|sample|index|id|time_?stamp|date.*)s?([\s_-]?(id|idx|index|number|no))?$/i,
  /** A column that numbers the readouts of a record, and the number of one in a signal's name. */
  readout: /^(round|cycle|readout|meas(urement)?)s?([\s_-]?(id|idx|index|number|no))?$/i,
  numberedReadout: /(?<![a-z])(round|readout|ro|m|meas(urement)?)[\s_]?\d+/i,
  image: /^(raw_?|cam(era)?_?)?(frame|image|img|picture|pic)s?$/i,
  randomSequence:
    /^(random_?|rb_?|(n|nb|num)_(of_)?)?(seq|sequence|seed|circuit|randomi[sz]ation)s?([\s_-]?(id|idx|index|number|no))?$/i,
  basis: /^(q\d+[\s_]?)?((meas|measurement|tomo|tomography)[\s_]?)?(basis|bases|pauli)([\s_]?q?\d+)?$/i,
  sequence:
    /^(shot|(n_?)?(iteration|trial|record|rep|repetition|run)s?|acq|acquisition|sample|t|time.*|date.*)([\s_-]?(id|index|number|no))?$/i,
  /** These count shots as often as the readouts of a record or random sequences. */
  perhapsShots: /^(repeat|sample)s?$/i,
  shotNumber: /shot|run|rep|iteration|trial|sample|index/i,
  nameless: /^(column\d+|\d+|data(\[\d+\])?)(\.re|\.im)?$/,
  counts: /^(counts?|n_?shots|shots|frequency|occurrences?|events|hist(ogram)?)([\s_-].*)?$/i,
  phase: /phase|angle|(^|[\s_/])(phi|theta|arg|pha?)([\s_]|$)/i,
  magnitude: /(^|[\s_/])(mag|amp|abs|msr|modulus|r$|r[\s_])/i,
  time: /^(t|t[\s_-]?[mnpuµμ]?s|time.*|.*[\s_]time|samples?|ns|us)$/i,
  /** A decision that was made from the signal. */
  assigned: /^has_?atom|detect|thresh|assign|classif|predict|discrim|digiti[sz]ed/i,
  signal:
    /^(o|signal|value|outcome|readout|voltage|v|current|peak|counts?|(n_?)?photons?|photon[\s_]?counts?|amplitude)$/i,
  /** The names that the manual gives to signals. */
  standard: /^[OIQ]\d*$/,
  outcome: /^[oiq]_?\d*$|\[\d+\]/i,
  numberedSignal: /^(o|q|qubit|qb|signal|counts?|readout|ion)[\s_]?\d+$/i,
  // These match one word of a name, since "bright" holds "right" and "minus" holds "min".
  binPosition: /^(bins?|bin(cent|edge|left|right).*|cent(er|re)s?|edges?|left|right|lower|upper)$/,
  binCentre: /^(bin)?(cent(er|re)s?|mid(dle|point)?s?)$/,
  leftEdge: /^(bin)?(left|lo|low|lower|start|min|from|edges?)$/,
  rightEdge: /^(bin)?(right|upper|hi|high|end|max|stop|to)$/,
  errorBar: /^(err|errors?|std|stderr|stdev|sigma|unc|uncertainty)$/,
  herald: /^(pre|herald(ed|ing)?|presel(ect(ion)?)?|preselected|before)$/,
  place: /^(pos|position|pix|pixels?|px|centroid)$/,
  binWidth: /^(bin)?widths?$/,
  density: /densit|pdf/i
}

export function leafOf(path: string): string {
  return path.slice(path.lastIndexOf('/') + 1)
}

export function withoutDigits(name: string): string {
  return name.replace(/\d+/g, '')
}

/** Whether the names are the same but for their numbers. */
export function areNamedAlike(names: string[]): boolean {
  return new Set(names.map(withoutDigits)).size === 1
}

export function isNamed(
  { name, aliases = [] }: { name: string; aliases?: string[] },
  pattern: RegExp
): boolean {
  // A name may end with that of its qubit, as in prepared_stateq06, or with the number of a repeated heading.
  const stem = leafOf(name).replace(/(?<=[a-z]{3})_?q\d+$| \(\d+\)$/i, '')
  return [name, stem, leafOf(name), ...aliases].some((each) => pattern.test(each))
}

export function hasWord({ name }: { name: string }, pattern: RegExp): boolean {
  return tokensOf(name).some((word) => pattern.test(word))
}

/** The state that a label such as 0, g, |e⟩ or "bright" stands for. */
export function roleOfLabel(label: string): Role | null {
  const word = label.toLowerCase().replace(/^(state|prep(ared)?)[\s_]?|[\s_]state$|[|⟩>\s_]/g, '')
  if (['-1', '−1', '+1'].includes(word)) return word === '+1' ? 'plus' : 'minus'
  const words = [...STATE_WORDS, ...LABEL_WORDS, STATE_DIGITS].find((each) => each.includes(word))
  return words ? ROLES[words.indexOf(word)] : null
}

/** Sets of names that differ only in holding, at one place, each of `words` in turn. No name is in two sets. */
function variants(
  names: string[],
  words: string[],
  accept: (before: string, after: string) => boolean
): string[][] {
  const byLowerCase = new Map(names.map((name) => [name.toLowerCase(), name]))
  const sets = [...byLowerCase.keys()].flatMap((name) => {
    for (let at = name.indexOf(words[0]); at >= 0; at = name.indexOf(words[0], at + 1)) {
      const [before, after] = [name.slice(0, at), name.slice(at + words[0].length)]
      const found = words.map((word) => byLowerCase.get(before + word + after))
      if (found[1] && accept(before, after))
        return [{ at, members: found.filter((each) => each !== undefined) }]
    }
    return []
  })
  const used = new Set<string>()
  const kept = new Set(
    sets
      .toSorted((a, b) => a.at - b.at)
      .filter(
        ({ members }) => !members.some((name) => used.has(name)) && members.map((name) => used.add(name))
      )
  )
  return sets.filter((set) => kept.has(set)).map(({ members }) => members)
}

/** Names such as Ig and Ie, or counts_dark and counts_bright, as [−, +, third?]. */
export function stateVariants(names: string[], allowDigits: boolean): string[][] {
  for (const words of STATE_WORDS) {
    const found = variants(names, words, () => true)
    if (found.length > 0) return found
  }
  // Only the shots after a π pulse may be marked, as in Re and Re-pi.
  const pulsed = names
    .map((name) => [name.replace(/[\s_-](pi|π)(?![a-z\d/])/i, ''), name])
    .filter(([plain, name]) => plain !== name && names.includes(plain))
  if (pulsed.length > 0 || !allowDigits) return pulsed
  const lowerCase = new Set(names.map((name) => name.toLowerCase()))
  const found = variants(names, STATE_DIGITS, (before, after) => {
    const countsSomethingElse =
      /(qubit|qb|ch|channel|w|col|column|run|part|arr|\d|\[)[\s_]?$/.test(before) ||
      /(^|[^a-z])(ion|atom|site|roi|q[a-d])$/.test(before) ||
      /^\d/.test(after)
    // Q0 is a quadrature if there is an I0 beside it, and else a qubit.
    const isQubit =
      /(^|[^a-z])q[\s_]?$/.test(before) && !lowerCase.has(`${before.replace(/q(?=[\s_]?$)/, 'i')}0${after}`)
    return !countsSomethingElse && !isQubit
  })
  // With a number 3 as well, the digits count qubits.
  const countsFurther = ([minus, plus]: string[]): boolean =>
    lowerCase.has(
      [...minus]
        .map((character, i) => (character === plus[i] ? character : '3'))
        .join('')
        .toLowerCase()
    )
  return found.some(countsFurther) ? [] : found
}

/** Whether only a bare digit tells two names apart, which might as well count channels, qubits or list entries. */
export function differInDigits([minus, plus]: string[]): boolean {
  return areNamedAlike([minus, plus]) && !/state|prep|ket|logical|\|/i.test(minus)
}

export function quadraturePairs(names: string[]): string[][] {
  for (const words of QUADRATURE_WORDS) {
    const found = variants(names, words, (_, after) => words[0] !== 'x' || !/^\d/.test(after))
    if (found.length > 0) return found
  }
  return []
}

function tokensOf(text: string): string[] {
  return (
    text
      .replace(/\.[a-z0-9]{1,5}$/i, '')
      .replace(/([a-z])([A-Z])/g, '$1 $2')
      .toLowerCase()
      .match(/(?:qubit|qb|q|run|part|ch)[_-]?\d+|(?:ion|atom|site|roi|q[a-d])\d+|[a-z]+|\d+/g) ?? []
  )
}

/** Such as qA1, for the first qubit of a chip's row A, or ion2. */
const OTHER_QUBIT = /(?<![a-z])(q[a-d]|(ion|atom|site|roi)[_-]?)\d+/

/** The part of a name that names a qubit, such as q3. */
export function qubitInName(name: string): string | undefined {
  return (
    tokensOf(name).find((token) => /^(qubit|qb|q)[_-]?\d+$/.test(token)) ??
    /^[xy](q\d+)\b/.exec(name)?.[1] ??
    OTHER_QUBIT.exec(name.toLowerCase())?.[0]
  )
}

/** The part of a name that numbers a readout, such as round2. */
export function readoutInName(name: string): string | undefined {
  return NAMES.numberedReadout.exec(name)?.[0]
}

export function qubitOfFile({ name, folder }: { name: string; folder: string }): string | undefined {
  return qubitInName(name) ?? qubitInName(folder)
}

/** Each file's state, if the words in which the names or their folders differ say so for every file. */
export function rolesFromFileNames(
  files: { name: string; folder: string }[],
  allowDigits: boolean
): Role[] | null {
  for (const key of ['name', 'folder'] as const) {
    const tokens = files.map((file) => tokensOf(file[key]))
    const own = tokens.map((list) =>
      list.filter((token, at) => !tokens.every((other) => other[at] === token))
    )
    for (const pattern of allowDigits ? [/^[a-z]+$/, /^\d$/] : [/^[a-z]+$/]) {
      const roles = own.map((list) =>
        [...new Set(list.filter((token) => pattern.test(token)).map(roleOfLabel))].filter(
          (role) => role !== null
        )
      )
      const flat = roles.flat()
      if (roles.every((list) => list.length === 1) && flat.includes('minus') && flat.includes('plus'))
        return flat
    }
  }
  return null
}

/** The words of a file's name, as `file[n]` counts them. */
export function partsOfFileName(name: string): string[] {
  return name.replace(/\.[a-z0-9]{1,5}$/i, '').split(/[\s_-]+/)
}
