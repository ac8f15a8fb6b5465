import { beforeAll, expect, test } from 'vitest'
import { times } from '../../../src-core/numerics/arrays'
import { scratchFolder } from '../../support/cli'
import { generate } from '../../support/layouts'
import { holdsTruth, judge } from '../../support/layouts/judge'
import { importCalibration } from '../../support/import'

// `npm run readings` does the same for thousands of seeds.
const SEEDS = 100
/** Layouts that come less than once in a thousand, and are easily misread. */
const RARE = [
  900_774, 902_491, 1_000_524, 1_000_901, 1_002_125, 1_002_229, 1_002_954, 1_100_939, 1_101_580, 1_202_446
]

const at = scratchFolder()
const results = []
beforeAll(async () => {
  for (const seed of [...times(SEEDS, (i) => i + 1), ...RARE]) {
    const generated = generate(seed, at('generated'))
    results.push({ ...generated, ...(await judge(generated)) })
  }
})

const those = (holds) => results.filter(holds).map(({ description, account }) => `${description}\n${account}`)

test('no reading is wrong without a doubt', () => {
  expect(those(({ verdict }) => verdict === 'silent' || verdict === 'noted')).toEqual([])
})

test('most are taken, and nearly all others offered', () => {
  expect(those(({ verdict }) => verdict === 'taken').length).toBeGreaterThan(0.55 * SEEDS)
  expect(those(({ verdict }) => verdict === 'taken' || verdict === 'offered').length).toBeGreaterThan(
    0.9 * SEEDS
  )
})

test('the options of an offer give that reading, with no further question', () => {
  expect(those(({ unrepeatable }) => unrepeatable.length > 0)).toEqual([])
})

test('a right reading raises no doubt, unless a convention alone chose it', () => {
  expect(those(({ falseDoubts }) => falseDoubts.length > 0)).toEqual([])
})

test('swapped states, or a lost shot, are not judged right', async () => {
  const generated = results.find(({ verdict }) => verdict === 'taken')
  const { payload } = await importCalibration(generated.paths)
  const { truth } = generated
  expect(holdsTruth(payload, generated)).toBe(true)
  expect(holdsTruth(payload, { ...generated, truth: truth.map((states) => states.toReversed()) })).toBe(false)
  const shorter = truth.map(([minus, plus]) => [minus, plus.slice(1)])
  expect(holdsTruth(payload, { ...generated, truth: shorter })).toBe(false)
})
