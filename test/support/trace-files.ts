import { readTrace } from '../../src-core/shots/traces'
import { times } from '../../src-core/numerics/arrays'

export const TYPES = {
  i1: Int8Array,
  u1: Uint8Array,
  i2: Int16Array,
  u2: Uint16Array,
  i4: Int32Array,
  u4: Uint32Array,
  f4: Float32Array,
  f8: Float64Array,
  c8: Float32Array
}

/** A .npy file. For the complex type, `valueAt` gives both parts. */
export function npy(type, shape, valueAt, isFortran = false) {
  const header = `{'descr': '<${type}', 'fortran_order': ${isFortran ? 'True' : 'False'}, 'shape': (${shape},), }`
  const fastestFirst = isFortran ? [...shape.keys()] : [...shape.keys()].reverse()
  const parts = type === 'c8' ? 2 : 1
  const values = new TYPES[type](shape.reduce((size, length) => size * length, parts))
  const index = shape.map(() => 0)
  for (let at = 0; at < values.length; at += parts) {
    if (parts === 2) values.set(valueAt(index), at)
    else values[at] = valueAt(index)
    for (const axis of fastestFirst) {
      if (++index[axis] < shape[axis]) break
      index[axis] = 0
    }
  }
  return Buffer.concat([
    Buffer.from(`\x93NUMPY\x01\x00\x76\x00${header.padEnd(117)}\n`, 'latin1'),
    Buffer.from(values.buffer)
  ])
}

/** Each shot's samples of O or I, then those of Q. */
export function tracesIn({ traces }) {
  const trace = new Float64Array(traces.length * traces.channels)
  return times(traces.count, (shot) => (readTrace(traces, shot, trace), [...trace]))
}

/** A spin that is up tunnels out and in again, which gives a pulse of random start and length. */
export function spinTrace(random, isUp, length = 160, drift = 0) {
  const from = isUp ? 20 * random.exponential() : Infinity
  const [to, offset] = [from + 40 * random.exponential(), drift * random.normal()]
  return times(length, (t) => Number(t >= from && t < to) + offset + 0.35 * random.normal())
}
