import { readFileSync } from 'node:fs'
import { DEFAULT_COMPARE } from '../../src-core/analyses/compare/settings'
import { FINITE_STUDY, simulateEstimation } from '../../src-core/estimation/monte-carlo'
import { gaussianReadout } from '../../src-core/readout/gaussian'
import { packedTraces } from '../../src-core/shots/traces'
import { filtered } from '../../src-core/traces/apply'
import { readSource } from '../../src-main/formats/read-source'
import { paperPerformance } from '../support/code-performance'

/** Work that is timed inside a fresh process, compilation included. Each returns a number to check against the baseline's. */
export const IN_PROCESS = {
  exact: () =>
    paperPerformance(gaussianReadout(2).discretise(), 0.01, DEFAULT_COMPARE.maxQubits).errors.soft[4],
  mse: () =>
    simulateEstimation(gaussianReadout(2).discretise(), { ...FINITE_STUDY, s0: 0, seed: 1 }).softDecoded
      .scaledMse.value,
  filter: ({ traces, filter }) => filtered(traces, filter).filter((ratio) => ratio > 0).length,
  read: async (path) => (await readSource({ path })).arrays[0].values.length
}
/** What the timed work starts from, as its baseline does. */
const PREPARED = {
  filter(path) {
    const study = JSON.parse(readFileSync(`${path}.json`, 'utf8')).traces
    const { length, channels, sampleTime, areCounts, filter } = study
    return {
      filter,
      traces: packedTraces(new Float32Array(readFileSync(path).buffer, 128), {
        length,
        channels,
        sampleTime,
        areCounts
      })
    }
  }
}

export async function timeInProcess(part, path) {
  for (let call = 0; path === 'again' && call < 10; call++) IN_PROCESS[part]()
  const input = PREPARED[part]?.(path) ?? path
  const start = performance.now()
  const check = await IN_PROCESS[part](input)
  console.log(JSON.stringify({ check, seconds: (performance.now() - start) / 1000 }))
}
