import type { Column } from './column'

const NUMBER = String.raw`-?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?`
const INTERVAL = new RegExp(String.raw`^[[(]?\s*(${NUMBER})\s*(?:[,;–]|-\s|to)\s*(${NUMBER})\s*[\])]?$`, 'i')

/** Bins written as text, such as "(0.5, 1.0]", as a column of left and a column of right edges. */
export function withoutIntervals(column: Column): Column[] {
  const { labels, name, unit } = column
  if (!labels || labels.length < 4 || !labels.every((label) => INTERVAL.test(label))) return [column]
  const edges = labels.map((label) => INTERVAL.exec(label)?.slice(1).map(Number))
  return ['left', 'right'].map((side, i) => ({
    name: `${name} ${side}`,
    unit,
    aliases: [],
    values: column.values.map((label) => edges[label]?.[i] ?? NaN)
  }))
}
