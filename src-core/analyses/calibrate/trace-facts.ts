import { formatCount, formatInterval, formatNumber, formatPercentInterval } from '../../numbers'
import { formatSamples, timeUnit } from '../../traces/duration'
import type { Rate } from '../../traces/model/rates'
import { fixedTimeFor } from '../../traces/readout-time'
import type { RankedFilter } from '../../traces/study'
import { mapInterval } from '../../values'
import { FILTER_TITLES, type Study } from './trace-figures'
import { FILTER_HELP, INTERVAL_NOTE } from '../../presentation/glossary'
import { fact, present, type Fact, type Table } from '../../presentation/sheet'

const RATE_TITLES: Record<Rate['name'], string> = {
  plusToMinus: '+ turns into −',
  minusToPlus: '− turns into +',
  tunnelOut: 'The pulse begins (tunnelling out)',
  tunnelIn: 'The pulse ends (tunnelling in)',
  spuriousOut: 'A pulse begins from rest'
}

function describeWindow(
  { window: [from, to], bin }: Pick<RankedFilter, 'window' | 'bin'>,
  { length, sampleTime }: Study
): string {
  const { unit, perSample } = timeUnit(to, sampleTime)
  const span =
    to - from === length
      ? 'whole trace'
      : `${[from, to].map((end) => formatNumber(end * perSample, 4)).join('–')} ${unit}`
  return bin === undefined ? span : `${span}, bins of ${formatSamples(bin, sampleTime)}`
}

export function traceFacts(study: Study): Fact[] {
  const { filter, length, sampleTime } = study
  return [
    fact(
      'Traces',
      `${formatCount(length)} samples${sampleTime ? ` of ${formatSamples(1, sampleTime, 4)}` : ''}`,
      'The filter applies only to traces like these.'
    ),
    fact(
      'Filter',
      `${filter.name}, ${describeWindow(filter, study)}`,
      `It turns a trace into O. ${FILTER_HELP[filter.name]}.`
    )
  ]
}

function rankingTable(study: Study, isModelled: boolean): Table {
  return {
    title: 'Filters, best first',
    columns: [
      { label: 'Filter', isText: true },
      { label: 'Single-shot error' },
      { label: 'Window', isText: true }
    ],
    rows: study.ranking.map((each) => [
      FILTER_TITLES[each.filter] + (each.filter === study.filter.name ? ' (in use)' : ''),
      formatPercentInterval(each.error),
      describeWindow(each, study)
    ]),
    note: `${isModelled ? 'Without labels, these errors are what the model of the traces predicts.' : 'Each filter, its window and its cut were fitted without the shots that score them.'} ${INTERVAL_NOTE}`
  }
}

function meanTimeText(rate: Rate['rate'], sampleTime: number | null): string {
  if (!rate) return 'cannot be determined'
  if (rate.low === 0) return `> ${formatSamples(1 / rate.high, sampleTime, 2)}`
  const { unit, perSample } = timeUnit(1 / rate.value, sampleTime)
  return `${formatInterval(mapInterval(rate, (each) => perSample / each))} ${unit}`
}

function ratesTable({ rates, sampleTime }: Study): Table {
  return {
    title: 'Transitions during the readout',
    columns: [
      { label: 'Transition', isText: true },
      { label: 'Mean time, if all shots are alike', help: 'One over the rate.' }
    ],
    rows: rates.map(({ name, rate }) => [RATE_TITLES[name], meanTimeText(rate, sampleTime)]),
    note: `From the optimal filter's model: two levels, and constant rates. ${INTERVAL_NOTE} They assume that model: rates or levels that vary from shot to shot can put the truth outside them.`
  }
}

function stoppingTable({ stopping, inTime, sampleTime }: Study): Table | null {
  if (!stopping || !inTime) return null
  const rules = [
    ...stopping.curve.slice(-1).filter(({ meanTime }) => meanTime > 1.05 * stopping.rule.meanTime),
    stopping.rule
  ]
  return {
    title: 'Adaptive stopping',
    columns: [
      { label: 'Error' },
      { label: 'Mean time' },
      { label: 'Fixed time', help: 'What the best filter needs for the same error without stopping early.' },
      { label: 'Read − below', help: 'A bound on the running log-likelihood ratio.' },
      { label: 'Read + above', help: 'A bound on the running log-likelihood ratio.' },
      { label: 'Deadline', help: 'A shot that is still between the bounds then goes by its sign.' }
    ],
    rows: rules.map(({ error, meanTime, lower, upper, deadline }) => {
      const fixed = fixedTimeFor(inTime, error.value)
      return [
        formatPercentInterval(error),
        formatSamples(meanTime, sampleTime, 2),
        fixed === null ? 'not reached' : formatSamples(fixed, sampleTime, 2),
        formatNumber(lower, 3),
        formatNumber(upper, 3),
        formatSamples(deadline, sampleTime)
      ]
    }),
    note: `The fastest rule that comes within a tenth of the least error${rules.length > 1 ? ', and the fastest that matches the best boxcar' : ''}. Both states are taken as equally likely.`
  }
}

export function traceTables(study: Study, isModelled: boolean): Table[] {
  return present([
    study.ranking.length > 0 && rankingTable(study, isModelled),
    stoppingTable(study),
    study.rates.length > 0 && ratesTable(study)
  ])
}
