/** Samples keep the type that the digitiser gave them. */
export type Samples =
  Float64Array | Float32Array | Int32Array | Uint32Array | Int16Array | Uint16Array | Int8Array | Uint8Array

/** Where one channel of each shot lies in an array, so that no order of axes needs a copy. */
export interface TraceChannel {
  values: Samples
  /** The place of each shot's first sample. */
  starts: Uint32Array
  /** From one sample to the next. */
  step: number
  /** Turns a value into the signal's unit. */
  scale: number
}

export interface TraceFormat {
  /** Samples a channel. */
  length: number
  /** 2 for I and Q. */
  channels: 1 | 2
  /** In seconds, if known. */
  sampleTime: number | null
  /** Whole numbers from 0 up, which photon counts would be. */
  areCounts: boolean
}

/** The time record of each shot. Its blocks, such as those of several files, follow one another. */
export interface Traces extends TraceFormat {
  count: number
  blocks: TraceChannel[][]
}

/** Copies a shot into `trace`: its samples of O or I, then those of Q. */
export function readTrace({ blocks, length }: Traces, shot: number, trace: Float64Array): void {
  let block = 0
  while (shot >= blocks[block][0].starts.length) shot -= blocks[block++][0].starts.length
  blocks[block].forEach(({ values, starts, step, scale }, channel) => {
    const start = starts[shot]
    if (step === 1 && scale === 1) return trace.set(values.subarray(start, start + length), channel * length)
    for (let t = 0, at = start; t < length; t++, at += step) trace[channel * length + t] = scale * values[at]
  })
}

/** Traces that lie one after another as `readTrace` gives them. */
export function packedTraces(values: Samples, format: TraceFormat): Traces {
  const { length, channels } = format
  const count = values.length / (length * channels)
  const block = Array.from({ length: channels }, (_, channel) => ({
    values,
    starts: Uint32Array.from({ length: count }, (_, shot) => (shot * channels + channel) * length),
    step: 1,
    scale: 1
  }))
  return { ...format, count, blocks: [block] }
}
