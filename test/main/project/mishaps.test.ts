// Whatever was reported as saved is there afterwards, or else the file is refused and left as it is.
import { execFile, spawnSync } from 'node:child_process'
import { existsSync, readdirSync, readFileSync, rmSync, truncateSync, writeFileSync } from 'node:fs'
import { promisify } from 'node:util'
import { build } from 'vite'
import { beforeAll, expect, test } from 'vitest'
import { Random } from '../../../src-core/numerics/random'
import { connect, explained } from '../../../src-main/project/connection'
import { ProjectStore } from '../../../src-main/project/store'
import { CLI, scratchFolder } from '../../support/cli'

const at = scratchFolder()
const WRITER = '.cache/programs/killed-writer'
const bytesOf = (values) => Buffer.from(values.buffer, values.byteOffset, values.byteLength)

beforeAll(() =>
  build({
    configFile: false,
    logLevel: 'error',
    build: {
      ssr: 'test/support/killed-writer.ts',
      outDir: WRITER,
      rollupOptions: { output: { entryFileNames: 'main.js' } }
    }
  })
)

async function inProject(path, use) {
  const store = new ProjectStore(await connect(path))
  try {
    return use(store)
  } finally {
    store.close()
  }
}

/** One project, what has been reported as saved in it, and the things that can happen to it. */
function history(seed) {
  const random = new Random(seed)
  const below = (count) => Math.floor(random.uniform() * count)
  const path = at(`${seed}.softshot`)
  const files = [path, `${path}-journal`]
  const saved = new Map()
  const onDisk = () => files.map((file) => (existsSync(file) ? readFileSync(file) : null))
  const anyId = () => [...saved.keys()][below(saved.size)]
  let count = 0

  const check = () =>
    inProject(path, (store) => {
      const found = store.entries().map(({ id, name }) => [id, name])
      expect(found).toEqual([...saved].map(([id, { name }]) => [id, name]))
      for (const [id, { values }] of saved)
        expect(bytesOf(store.payload(id).arrays[0]).equals(bytesOf(values))).toBe(true)
    })

  const add = () =>
    inProject(path, (store) => {
      const name = `step ${count++}`
      const values = Float64Array.from({ length: 1 + below(8000) }, () => random.normal())
      const { id } = store.add(
        { kind: 'dataset', name, inputs: [], qubit: null, value: {} },
        { arrays: [values] }
      )
      expect(saved.has(id)).toBe(false)
      saved.set(id, { name, values })
    })

  async function twoWriters() {
    const refusals = (await Promise.allSettled([add(), add()])).filter(({ status }) => status === 'rejected')
    expect(refusals.length).toBeLessThan(2)
    for (const { reason } of refusals) expect(explained(reason, 'open', path).message).toMatch(/already open/)
  }

  const rename = () =>
    inProject(path, (store) => {
      const id = anyId()
      store.describe(id, (saved.get(id).name = `name ${count++}`))
    })

  const remove = () =>
    inProject(path, (store) => {
      const id = anyId()
      store.remove(id)
      if (saved.size === 1 || below(2)) store.undoRemove()
      else saved.delete(id)
    })

  function kill() {
    const name = `step ${count++}`
    const { stdout, stderr } = spawnSync(process.execPath, [
      `${WRITER}/main.js`,
      path,
      name,
      String(1 + below(4))
    ])
    expect(existsSync(files[1]), String(stderr)).toBe(true)
    saved.set(Number(stdout), { name, values: Float64Array.of(1, 2, 3) })
  }

  /** If it is refused, the backup takes its place. */
  async function cut(length = (size) => size - 1 - below([100, 16_384, size][below(3)])) {
    const backup = onDisk()
    truncateSync(path, length(backup[0].length))
    const damaged = onDisk()
    const refusal = await add().catch((error) => explained(error, 'open', path))
    if (!refusal) return
    expect(refusal.message).toMatch(/^Cannot open .*damaged/)
    expect(onDisk().map((bytes, i) => bytes === damaged[i] || bytes?.equals(damaged[i]))).toEqual([
      true,
      true
    ])
    files.forEach((file, i) => (backup[i] ? writeFileSync(file, backup[i]) : rmSync(file, { force: true })))
  }

  /** Undoing the unfinished step would fill the file up with zeros, so the cut goes just into what was saved. */
  async function killAndCut() {
    await check()
    const size = onDisk()[0].length
    kill()
    await cut(() => size - 1 - below(100))
  }

  return {
    below,
    check,
    twoWriters,
    common: [add, twoWriters, rename, remove, cut, cut],
    slow: [kill, killAndCut]
  }
}

test.each([1, 2, 3])('random steps with two writers, kills and cuts lose nothing (seed %i)', async (seed) => {
  const { below, check, twoWriters, common, slow } = history(seed)
  await twoWriters()
  const steps = Array.from({ length: 30 }, () => common[below(common.length)])
  for (const step of slow) steps.splice(below(steps.length), 0, step)
  for (const step of steps) {
    await step()
    if (below(2)) await check()
  }
  await check()
  expect(readdirSync(at()).filter((name) => !name.endsWith('.softshot'))).toEqual([])
})

test('of commands that create one project together, each is stored or refused', async () => {
  const path = at('together.softshot')
  const command = [CLI, 'compare', '--readout', 'gaussian', '--snr', '2', '--project', path]
  const runs = await Promise.allSettled([0, 1].map(() => promisify(execFile)(process.execPath, command)))
  const refused = runs.filter(({ status }) => status === 'rejected')
  for (const { reason } of refused) expect(reason.stderr).toMatch(/already open/)
  expect(refused.length).toBeLessThan(2)
  expect(await inProject(path, (store) => store.entries())).toHaveLength(2 - refused.length)
})
