// Scores `auto` on eleven measured sets through the built command: fit on even shots, decode the odd ones.
// Usage: node scripts/run.ts test/bench/score.ts [COMMAND]
import { execFileSync } from 'node:child_process'
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { calibrationFromJson } from '../../src-core/calibration/calibration-file'
import { STATES } from '../../src-core/values'
import { bestCutErrorOf, geometricMean, scoreOn, summaryOf, TARGETS } from '../support/measured-scores'
import { evenAndOdd, MEASURED_SETS } from '../support/measured-sets'
import { hasMeasuredData, MEASURED } from '../support/shared-data'

const [command = 'out/main/cli.js'] = process.argv.slice(2)
const SUMMARY_LABELS = {
  worstErrorRatio: 'N = 5 error over thresholding, worst',
  meanErrorRatio: 'N = 5 error over thresholding, geometric mean',
  meanLossRatio: 'Log loss over the best other, mean',
  worstLossRatio: 'Log loss over the best other, worst'
}

/** The − shots, then the + shots. Shots to decode go without their labels. */
function csvOf(samples, withLabels) {
  const line = (signal, label) => [...signal, ...(withLabels ? [label] : [])].join()
  const rows = STATES.flatMap((state, label) => {
    const { x, y } = samples[state]
    return Array.from(x, (value, i) => line(y ? [value, y[i]] : [value], label))
  })
  return [line(samples.minus.y ? ['I', 'Q'] : ['O'], 'state'), ...rows, ''].join('\n')
}

function fitAndDecode({ train, test }, folder) {
  const at = (name) => join(folder, name)
  const run = (...args) => execFileSync(process.execPath, [command, ...args], { stdio: 'pipe' })
  writeFileSync(at('train.csv'), csvOf(train, true))
  writeFileSync(at('test.csv'), csvOf(test, false))
  run('fit', at('train.csv'), '-o', at('cal.json'))
  run('decode', at('test.csv'), '--calibration', at('cal.json'), '-o', at('decoded.csv'))
  const lines = readFileSync(at('decoded.csv'), 'utf8').trim().split(/\r?\n/)
  const [header, ...rows] = lines.map((line) => line.split(','))
  const llrs = rows.map((row) => Number(row[header.indexOf('llr')]))
  if (llrs.length !== test.minus.x.length + test.plus.x.length || !llrs.every(Number.isFinite))
    throw new Error('decode did not give one finite LLR for each shot.')
  return {
    calibration: calibrationFromJson(readFileSync(at('cal.json'), 'utf8'), 'cal.json'),
    llrs: { minus: llrs.slice(0, test.minus.x.length), plus: llrs.slice(test.minus.x.length) }
  }
}

const printRow = (...cells) => console.log(`| ${cells.join(' | ')} |`)

async function printTable(folder) {
  printRow(
    'Set',
    'Shots a state',
    'N = 5 error',
    'Thresholded',
    'Ratio',
    'Best cut',
    'Ratio',
    'Log loss',
    'Best other',
    'Ratio'
  )
  printRow(...Array(10).fill('---'))
  const [scores, overBestCut] = [[], []]
  for (const [name, set] of Object.entries(MEASURED_SETS)) {
    const samples = await set.load()
    const halves = evenAndOdd(samples)
    const { calibration, llrs } = fitAndDecode(halves, folder)
    const score = scoreOn(set, llrs)
    const bestCutError5 = bestCutErrorOf(calibration, halves.test, 5)
    scores.push(score)
    overBestCut.push(score.error5 / bestCutError5)
    printRow(
      name,
      samples.minus.x.length,
      score.error5.toExponential(2),
      set.thresholdedError5.toExponential(2),
      score.errorRatio.toFixed(2),
      bestCutError5.toExponential(2),
      overBestCut.at(-1).toFixed(2),
      score.logLoss.toFixed(4),
      `${set.bestOtherLogLoss.toFixed(4)} (${set.bestOther})`,
      score.lossRatio.toFixed(3)
    )
  }
  console.log()
  for (const [key, value] of Object.entries(summaryOf(scores))) {
    const isMet = value < TARGETS[key]
    console.log(
      `${SUMMARY_LABELS[key]}: ${value.toFixed(3)} (target ${TARGETS[key]}, ${isMet ? 'met' : 'MISSED'})`
    )
    if (!isMet) process.exitCode = 1
  }
  console.log(`N = 5 error over the best cut, worst: ${Math.max(...overBestCut).toFixed(3)}`)
  console.log(`N = 5 error over the best cut, geometric mean: ${geometricMean(overBestCut).toFixed(3)}`)
}

if (hasMeasuredData) {
  const folder = mkdtempSync(join(tmpdir(), 'softshot-score-'))
  await printTable(folder).finally(() => rmSync(folder, { recursive: true }))
} else {
  console.error(`No measured data in ${MEASURED}. Set SOFTSHOT_MEASURED_DATA to its folder.`)
  process.exitCode = 1
}
