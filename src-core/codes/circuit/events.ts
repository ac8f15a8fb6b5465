import type { Symptom } from '../error-model'
import { bytesPerShot, type PackedBits } from '../results'
import type { CompiledCircuit } from './circuit'

/** For each bit of a shot, the words of a bit set that it flips. Word 0 holds the observables, and the detectors follow. */
class FlipTable {
  private readonly starts: Int32Array
  private readonly words: Int32Array
  private readonly masks: Int32Array

  constructor(symptoms: Symptom[]) {
    const [starts, words, masks]: number[][] = [[0], [], []]
    for (const { detectors, observables } of symptoms) {
      if (observables !== 0) {
        words.push(0)
        masks.push(observables)
      }
      for (const detector of detectors) {
        words.push(1 + (detector >> 5))
        masks.push(1 << detector)
      }
      starts.push(words.length)
    }
    this.starts = Int32Array.from(starts)
    this.words = Int32Array.from(words)
    this.masks = Int32Array.from(masks)
  }

  flip(bit: number, set: Int32Array): void {
    const { starts, words, masks } = this
    for (let i = starts[bit], end = starts[bit + 1]; i < end; i++) set[words[i]] ^= masks[i]
  }

  flipAll(bits: Uint8Array, set: Int32Array): void {
    for (let bit = 0, count = this.starts.length - 1; bit < count; bit++) if (bits[bit]) this.flip(bit, set)
  }

  flipPacked({ bits, bytes }: PackedBits, shot: number, set: Int32Array): void {
    const size = bytesPerShot(bits)
    for (let i = 0; i < size; i++)
      for (let byte = bytes[shot * size + i]; byte !== 0; byte &= byte - 1)
        this.flip(8 * i + lowestBit(byte), set)
  }
}

export function lowestBit(word: number): number {
  return 31 - Math.clz32(word & -word)
}

/**
 * Turns records into detection events: the detectors whose parity differs from the noiseless one for the shot's sweep bits.
 * Each method gives the fired detectors in ascending order, in an array that the next call overwrites.
 */
export class EventFinder {
  /** The mask of the observables that were flipped in the latest shot. */
  observables = 0
  private readonly measurements: FlipTable
  private readonly sweeps: FlipTable
  private readonly noiseless: Int32Array
  private readonly parities: Int32Array
  private readonly fired: Int32Array

  constructor(compiled: Pick<CompiledCircuit, 'detectors' | 'memberships' | 'sweepEffects' | 'reference'>) {
    this.measurements = new FlipTable(compiled.memberships)
    this.sweeps = new FlipTable(compiled.sweepEffects)
    this.noiseless = new Int32Array(1 + Math.ceil(compiled.detectors / 32))
    this.measurements.flipAll(compiled.reference, this.noiseless)
    this.parities = this.noiseless.slice()
    this.fired = new Int32Array(compiled.detectors)
  }

  /** From a byte for each measurement and for each sweep bit. */
  find(record: Uint8Array, sweep?: Uint8Array): Int32Array {
    this.measurements.flipAll(record, this.parities)
    if (sweep) this.sweeps.flipAll(sweep, this.parities)
    return this.collect()
  }

  findPacked(records: PackedBits, shot: number, sweeps?: PackedBits): Int32Array {
    this.measurements.flipPacked(records, shot, this.parities)
    if (sweeps) this.sweeps.flipPacked(sweeps, shot, this.parities)
    return this.collect()
  }

  /** From the sampler's words, which have a bit for each shot. */
  findSampled(words: Int32Array, shot: number): Int32Array {
    for (let i = 0; i < words.length; i++)
      if ((words[i] >>> shot) & 1) this.measurements.flip(i, this.parities)
    return this.collect()
  }

  private collect(): Int32Array {
    const { parities, noiseless, fired } = this
    let count = 0
    this.observables = parities[0]
    parities[0] = noiseless[0]
    for (let i = 1; i < parities.length; i++) {
      for (let word = parities[i]; word !== 0; word &= word - 1)
        fired[count++] = 32 * (i - 1) + lowestBit(word)
      parities[i] = noiseless[i]
    }
    return fired.subarray(0, count)
  }
}
