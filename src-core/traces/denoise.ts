// Mean traces from few shots are noisy. Detail is kept, scale by scale, where it stands out of that noise.

/** How many times the noise's power a detail needs before any of it is kept. */
const STANDS_OUT = 2.5

function mirrored(index: number, length: number): number {
  const folded = Math.abs(index + 0.5) % (2 * length)
  return (folded > length ? 2 * length - folded : folded) - 0.5
}

function smoothed(values: Float64Array, reach: number): Float64Array {
  const at = (index: number): number => values[mirrored(index, values.length)]
  return values.map((value, t) => value / 2 + (at(t - reach) + at(t + reach)) / 4)
}

/** `variances` are those of the values' independent errors. The channels lie one after the other, and share them. */
export function denoised(values: Float64Array, variances: Float64Array): Float64Array {
  const { length } = variances
  const result = new Float64Array(values.length)
  let channels = Array.from({ length: values.length / length }, (_, c) =>
    values.subarray(c * length, (c + 1) * length)
  )
  let noise = variances
  for (let reach = 1; reach < length; reach *= 2) {
    const coarser = channels.map((channel) => smoothed(channel, reach))
    const details = channels.map((channel, c) => channel.map((value, t) => value - coarser[c][t]))
    const power = variances.map((_, t) => details.reduce((total, own) => total + own[t] ** 2, 0))
    const nearby = smoothed(smoothed(smoothed(power, reach), 2 * reach), reach)
    // The share of white noise that falls to this scale. Mirroring doubles it near the ends.
    const share = (reach === 1 ? 0.375 : 0.16 / reach) * channels.length
    noise = smoothed(noise, reach)
    for (let t = 0; t < length; t++) {
      const ends = 1 + Math.exp(-Math.min(t, length - 1 - t) / reach)
      const kept = Math.max(0, 1 - (STANDS_OUT * ends * share * noise[t]) / nearby[t] || 0)
      details.forEach((own, c) => (result[c * length + t] += kept * own[t]))
    }
    channels = coarser
  }
  return result.map((detail, i) => detail + channels[Math.floor(i / length)][i % length])
}
