import { resolve } from 'node:path'
import { pathToFileURL } from 'node:url'
import { afterAll, expect, test } from 'vitest'
import { DEFAULT_COMPARE } from '../../../src-core/analyses/compare/settings'
import { UsageError } from '../../../src-core/errors'
import { forEachInParallel } from '../../../src-core/jobs/job'
import { DEFAULT_IDEAL } from '../../../src-core/readout/ideal'
import { WorkerPool } from '../../../src-main/jobs/pool'
import { simulate } from '../../../src-core/analyses/model/simulate'
import { scratchFolder } from '../../support/cli'

// The real worker, with one more task: to die.
const worker = scratchFolder()(
  'worker.mjs',
  `import run from '${pathToFileURL(resolve('out/main/worker.js'))}'
   export default (request) => (request.name === 'die' ? process.exit(3) : run(request))`
)
const pool = new WorkerPool(2, worker)
afterAll(() => pool.close())

const study = (snr) =>
  pool.run('model', 'study', { ideal: { ...DEFAULT_IDEAL, snr }, settings: DEFAULT_COMPARE })

test('a worker that dies fails only its own job', async () => {
  const [before, dying, ...after] = await Promise.allSettled([
    study(2),
    pool.run('model', 'die', null),
    study(2),
    study(2)
  ])
  expect(dying.reason.message).toMatch(/worker thread stopped/)
  for (const { value } of [before, ...after]) expect(value.singleShotError.plus).toBeCloseTo(0.0786, 3)
})

test('an error keeps its kind across threads', async () => {
  await expect(study(-1)).rejects.toBeInstanceOf(UsageError)
})

test('cancelling ends a long simulation at its first progress, and the pool goes on', async () => {
  const controller = new AbortController()
  const job = { pool, signal: controller.signal, report: () => controller.abort() }
  await expect(simulate(job, DEFAULT_IDEAL, { ...DEFAULT_COMPARE, trials: 1e10 })).rejects.toMatchObject({
    name: 'AbortError'
  })
  expect((await study(2)).comparison.qubitsNeeded.soft).toBe(5)
})

test('parallel steps keep their order, and none starts after one has failed', async () => {
  const job = { pool, report: () => {} }
  expect(await forEachInParallel(job, [9, 1, 4], async (_, snr) => (await study(snr)).ideal.snr)).toEqual([
    9, 1, 4
  ])
  const saved = []
  let releaseFirst
  const held = new Promise((resolve) => (releaseFirst = resolve))
  await forEachInParallel(
    { ...job, store: async (item) => saved.push(item) },
    ['slow', 'quick'],
    async (own, name) => {
      if (name === 'slow') await held
      const saving = own.store(name)
      releaseFirst()
      return saving
    }
  )
  expect(saved).toEqual(['slow', 'quick'])
  const started = []
  const step = async (_, snr) => (started.push(snr), snr < 0 ? Promise.reject(new Error('bad')) : study(snr))
  await expect(forEachInParallel(job, [-1, 1, 2, 3], step)).rejects.toThrow('bad')
  expect(started).toEqual([-1, 1])
})
