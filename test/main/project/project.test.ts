import { spawnSync } from 'node:child_process'
import { dirname } from 'node:path'
import { csv, gaussianShots } from '../../support/shots'
import {
  mkdirSync,
  chmodSync,
  copyFileSync,
  existsSync,
  readdirSync,
  readFileSync,
  writeFileSync
} from 'node:fs'
import Sqlite from 'better-sqlite3'
import fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import { sum } from '../../../src-core/numerics/arrays'
import { unfolded } from '../../../src-core/presentation/sheet'
import { KINDS } from '../../../src-core/project/kinds'
import { checked, glanceOf, sheetOf } from '../../../src-core/project/results'
import { packedTraces } from '../../../src-core/shots/traces'
import { connect, explained } from '../../../src-main/project/connection'
import { migrate, MIGRATIONS } from '../../../src-main/project/schema'
import { ProjectStore } from '../../../src-main/project/store'
import {
  CLI,
  canFillDisk,
  example,
  scratchFolder,
  softshot,
  softshotJson,
  softshotWithSpace
} from '../../support/cli'
import { pictureOf } from '../../../src-core/importing/sketches'
import { analysesSuiting } from '../../../src-core/project/suiting'
import { viewed } from '../../../src-core/importing/stored'
import { tracesIn, TYPES } from '../../support/trace-files'

const at = scratchFolder()
const open = async (path) => new ProjectStore(await connect(path))
const item = (name, inputs = []) => ({ kind: 'dataset', name, inputs, qubit: null, value: { name } })
const records = (x) => ({
  purpose: 'records',
  records: { width: 1, x, y: null, labels: Int8Array.of(-1, 0, 1) }
})
const names = (store) => store.entries().map(({ name }) => name)
const addModel = (path) => softshot('compare', '--readout', 'gaussian', '--snr', '2', '--project', path)

function fixture(name, version = 1) {
  copyFileSync(`test/fixtures/project-v${version}.softshot`, at(name))
  return at(name)
}

describe('the store', () => {
  test('returns any text and any numbers as they were put in, and leaves no side file', async () => {
    const store = await open(at('round.softshot'))
    const text = fc.oneof(fc.string({ unit: 'grapheme' }), fc.constant("'); DROP TABLE items; --"))
    fc.assert(
      fc.property(text, text, fc.float64Array(), (name, notes, values) => {
        const { id } = store.add(item('first'), records(values))
        store.describe(id, name, notes)
        expect(store.item(id)).toMatchObject({ name, notes })
        expect([...store.payload(id).records.x]).toEqual([...values])
      }),
      { seed: 1, numRuns: 30 }
    )
    const long = new Float64Array(1_200_001).map((_, i) => i).subarray(1)
    const back = store.payload(store.add(item('long'), records(long)).id).records
    expect(back.x.length === long.length && back.x.every((value, i) => value === i + 1)).toBe(true)
    expect([...back.labels]).toEqual([-1, 0, 1])
    store.close()
    expect(readdirSync(at()).filter((name) => name.startsWith('round'))).toEqual(['round.softshot'])
  })

  test('deletes what depends on an item, undoes deletions in turn, and forgets them on closing', async () => {
    const store = await open(at('undo.softshot'))
    const data = store.add(item('data'), records(new Float64Array(3)))
    const run = store.add(item('run', [store.add(item('fit', [data.id]), null).id]), null)
    store.add(item('other'), null)
    store.remove(run.id)
    store.remove(data.id)
    expect(names(store)).toEqual(['other'])
    expect(() => store.add(item('late', [data.id]), null)).toThrow(/has been deleted/)
    store.undoRemove()
    expect(names(store)).toEqual(['data', 'fit', 'other'])
    store.remove(data.id)
    store.close()
    const database = new Sqlite(at('undo.softshot'))
    expect(
      ['items', 'results', 'chunks'].map((table) =>
        database.prepare(`SELECT count(*) FROM ${table}`).pluck().get()
      )
    ).toEqual([1, 1, 0])
    database.close()
  })

  test('a full disk fails the step alone, and says so', async () => {
    const store = await open(at('full.softshot'))
    store.add(item('kept'), null)
    store.database.pragma('max_page_count = 20')
    const error = await Promise.resolve()
      .then(() => store.add(item('lost'), records(new Float64Array(1e6))))
      .catch((failure) => failure)
    expect(explained(error, 'save to', 'full.softshot').message).toMatch(/disk is full.*intact/)
    store.add(item('later'), null)
    expect(names(store)).toEqual(['kept', 'later'])
    store.close()
  })

  test('notices shots that changed on the disk', async () => {
    const store = await open(at('rot.softshot'))
    const { id } = store.add(item('data'), records(Float64Array.of(1, 2, 3)))
    store.database.exec('UPDATE chunks SET bytes = zeroblob(length(bytes))')
    expect(() => store.payload(id)).toThrow(/damaged/)
    store.close()
  })
})

describe('format versions', () => {
  test.each(MIGRATIONS.map((_, i) => i + 1))('the fixture of version %i opens whole', async (version) => {
    const store = await open(fixture(`v${version}.softshot`, version))
    const items = store.entries().map(({ id }) => store.item(id))
    expect(new Set(items.map(({ kind }) => kind))).toEqual(
      new Set(Object.keys(KINDS).filter((kind) => KINDS[kind].projectFormat <= version))
    )
    for (const each of items) {
      const { headline, facts, tables, figures } = unfolded(await sheetOf(await checked(each)))
      expect(
        JSON.stringify([headline, await glanceOf(each), facts, tables.map(({ rows }) => rows)])
      ).not.toMatch(/undefined|NaN|null/)
      // A chip's figures are those of its qubits' overview.
      expect(figures.length > 0).toBe(each.kind !== 'chip')
    }
    expect(items[0].value.sources[0].sha256).toMatch(/^[0-9a-f]{64}$/)
    const { payload } = viewed(store.payload(items[0].id), items[0].value, 'calibration')
    expect(payload.sets[0].samples.plus.x).toHaveLength(items[1].value.shots.plus)
    store.close()
  })

  test('data sets of earlier formats get their axes, and suit the analyses that they were imported for', async () => {
    const store = await open(fixture('axes.softshot', 3))
    const datasets = store.entries().flatMap(({ id, kind }) => (kind === 'dataset' ? store.item(id) : []))
    expect(datasets.map(({ value }) => value.axes.map(({ role, size }) => `${role} ${size}`).join())).toEqual(
      [
        'state 2,shot 60',
        'qubit 2,state 2,shot 59',
        'sweep 3,shot 40',
        'state 2,shot 60',
        'sweep 3,state 2,shot 40',
        'qubit 2,state 2,shot 120',
        'qubit 2,sweep 2,shot 60'
      ]
    )
    expect(datasets[2].value.axes[0]).toMatchObject({ name: 'delay', unit: 'us', keys: [0, 1, 2] })
    for (const { id, value } of datasets) {
      const kinds = analysesSuiting(value)
      expect(new Set(kinds.map((kind) => KINDS[kind].data.view))).toEqual(new Set([value.view]))
      expect(viewed(store.payload(id), value, value.view).payload.purpose).toBe(value.view)
    }
    expect(() => viewed(store.payload(datasets[0].id), datasets[0].value, 'records')).toThrow(/files again/)
    store.close()
  })

  test("today's data sets give the view that they were imported in from their arrays", async () => {
    const store = await open(fixture('views.softshot', MIGRATIONS.length))
    for (const { id } of store.entries().filter(({ kind }) => kind === 'dataset')) {
      const { value } = store.item(id)
      const { payload } = viewed(store.payload(id), value, value.view)
      expect(pictureOf(payload, value.signal).sketches).toEqual(value.sketches)
    }
    store.close()
  })

  test('a stored result that lacks any key that it must have is named as damaged', async () => {
    const store = await open(fixture('damaged.softshot', 3))
    for (const each of store.entries().map(({ id }) => store.item(id))) {
      const key = each.kind === 'model' ? 'densities' : 'warnings'
      await expect(checked({ ...each, value: { ...each.value, [key]: 7 } })).rejects.toThrow(
        `damaged in the project file: "${key}" is missing or invalid`
      )
    }
    await expect(checked({ kind: 'constructor', value: {} })).rejects.toThrow(/no known kind/)
    store.close()
  })

  test('the schemas name every key of the results that are stored today', async () => {
    const store = await open(fixture('keys.softshot', MIGRATIONS.length))
    for (const { kind, value } of store.entries().map(({ id }) => store.item(id)))
      expect((await KINDS[kind].schema()).schema.parse(value)).toEqual(value)
    store.close()
  })

  test('the fixture of version 2 holds traces', async () => {
    const store = await open(fixture('traces.softshot', 2))
    const { id } = store.entries().findLast(({ kind }) => kind === 'dataset')
    const { plus } = store.payload(id).sets[0].samples
    expect(plus.traces).toMatchObject({ count: 60, length: 16, sampleTime: 2e-8 })
    tracesIn(plus).forEach((trace, shot) => expect(sum(trace) / 16).toBeCloseTo(plus.x[shot]))
    store.close()
  })

  test.each(Object.entries(TYPES))(
    'takes version 4 only once a data set is saved, and keeps %s once',
    async (name, Type) => {
      const store = await open(fixture(`${name}.softshot`))
      const version = () => store.database.pragma('user_version', { simple: true })
      store.add({ ...item('plain'), kind: 'model' }, null)
      const traces = packedTraces(
        Type.from({ length: 24 }, (_, i) => i),
        { length: 4, channels: 2, sampleTime: null, areCounts: false }
      )
      const payload = { purpose: 'records', records: { ...records(new Float64Array(3)).records, traces } }
      expect(() => store.add(item('cancelled'), payload, () => expect.unreachable())).toThrow()
      expect(version()).toBe(1)
      const back = store.payload(store.add(item('traces'), payload).id)
      const [[I, Q]] = back.records.traces.blocks
      expect([version(), I.values === Q.values, I.values.constructor]).toEqual([4, true, Type])
      expect(tracesIn(back.records)).toEqual(tracesIn(payload.records))
      store.close()
    }
  )

  test('a migration keeps the items, and one that fails changes nothing', () => {
    const database = new Sqlite(fixture('migrated.softshot'))
    const state = () => [
      database.pragma('user_version', { simple: true }),
      database.prepare('SELECT * FROM items').all()
    ]
    const before = state()
    const next = "ALTER TABLE items ADD COLUMN colour TEXT DEFAULT 'red'"
    expect(() => migrate(database, [...MIGRATIONS, next, 'NOT SQL'])).toThrow()
    expect(state()).toEqual(before)
    migrate(database, [...MIGRATIONS, next])
    expect(state()).toEqual([MIGRATIONS.length + 1, before[1].map((row) => ({ ...row, colour: 'red' }))])
    database.close()
  })
})

describe('the command line', () => {
  const withPragma = (pragma) => (path) => new Sqlite(path).exec(`PRAGMA ${pragma}`).close()

  test.each([
    ['newer', withPragma('user_version = 99'), /newer Softshot/],
    ['foreign', withPragma('application_id = 7'), /another program's database/],
    ['text', (path) => writeFileSync(path, 'O,state\n'), /not a Softshot project/],
    ['cut', (path) => writeFileSync(path, readFileSync(path).subarray(0, 40_000)), /damaged/],
    ['scrambled', (path) => writeFileSync(path, readFileSync(path).fill(7, 32_768, 70_000)), /damaged/],
    ['read-only', (path) => chmodSync(path, 0o444), /read-only/]
  ])('refuses a %s project and does not harm it', (name, spoil, message) => {
    const path = fixture(`${name}.softshot`)
    spoil(path)
    const before = readFileSync(path)
    expect(addModel(path)).toMatchObject({ status: 1, stderr: expect.stringMatching(message) })
    expect(readFileSync(path).equals(before)).toBe(true)
  })

  test('refuses a project that is already open', async () => {
    const store = await open(fixture('busy.softshot'))
    expect(addModel(at('busy.softshot'))).toMatchObject({
      status: 1,
      stderr: expect.stringContaining('already open')
    })
    store.close()
    expect(addModel(at('busy.softshot')).status).toBe(0)
  })

  test('adds linked steps to a project, and nothing when the input is bad or the disk is full', async () => {
    const path = at('grown.softshot')
    expect(softshot('fit', at('empty.csv', ''), '--project', path).status).toBe(1)
    expect(existsSync(path)).toBe(false)
    addModel(path)
    const { verdict } = softshotJson('compare', example('spin'), '--project', path)
    if (canFillDisk) {
      const space = readFileSync(path).length / 1024 + 32
      const full = softshotWithSpace(space, 'fit', example('transmon'), '--project', path)
      expect(full).toMatchObject({ status: 1, stderr: expect.stringContaining('disk is full') })
    }
    const store = await open(path)
    expect(store.entries().map(({ kind, inputs }) => [kind, ...inputs])).toEqual([
      ['model'],
      ['dataset'],
      ['calibration', 2],
      ['comparison', 3]
    ])
    expect(store.item(4).value.verdict).toBe(verdict)
    store.close()
  })

  test("refuses --project on a Node that would crash in SQLite's binding", () => {
    const oldNode = [
      '--import',
      'data:text/javascript,Object.defineProperty(process.versions,"napi",{value:"9"})'
    ]
    const run = (...options) =>
      spawnSync(process.execPath, [...oldNode, CLI, 'fit', example('spin'), ...options], { encoding: 'utf8' })
    expect(run('--project', at('old.softshot'))).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('Node 22')
    })
    expect(run().status).toBe(0)
  })
})

test('files of one name get names that tell them apart, and the same file keeps its name', async () => {
  const project = at('week.softshot')
  for (const day of [22, 23, 23]) {
    const path = at(`december-${day}/ds_raw.csv`)
    mkdirSync(dirname(path), { recursive: true })
    writeFileSync(path, csv('O,state', gaussianShots(100, day)))
    softshotJson('fit', path, '--model', 'gaussian', '--project', project)
  }
  const store = await open(project)
  expect(store.entries().flatMap(({ kind, name }) => (kind === 'calibration' ? name : []))).toEqual(
    ['ds_raw', 'december-23/ds_raw', 'december-23/ds_raw'].map((name) => `${name}, gaussian`)
  )
  store.close()
})
