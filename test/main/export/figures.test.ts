import { createCanvas, loadImage } from '@napi-rs/canvas'
import { expect, test } from 'vitest'
import { errorsFigure } from '../../../src-core/analyses/compare/figures'
import { DEFAULT_COMPARE } from '../../../src-core/analyses/compare/settings'
import { studyModel } from '../../../src-core/analyses/model/study'
import { figureCsv } from '../../../src-core/presentation/csv'
import { unseen } from '../../../src-core/presentation/figure'
import { reportHtml } from '../../../src-core/presentation/report'
import { reportOf } from '../../../src-core/project/report'
import { DEFAULT_IDEAL } from '../../../src-core/readout/ideal'
import { figureFile, reportIllustrator } from '../../../src-main/export/draw-figure'
import { parseCsv } from '../../support/shots'

const HOSTILE = '=<script>alert("&")</script>'
const study = studyModel(DEFAULT_IDEAL, DEFAULT_COMPARE)
const figure = errorsFigure(study.comparison)
const named = {
  ...figure,
  title: HOSTILE,
  x: { label: HOSTILE },
  series: [{ ...figure.series[0], label: HOSTILE }]
}
const file = (format, { size = 'column', resolution = 300, of = figure } = {}) =>
  figureFile(of, { format, size, resolution })

test.each([
  ['column', 300, 1016],
  ['page', 600, 4205]
])(
  'a %s PNG at %i dpi is %i pixels wide, on white, in the colours of both decoders',
  async (size, resolution, width) => {
    const png = file('png', { size, resolution })
    const image = await loadImage(png)
    expect(image.width).toBe(width)
    expect(png.readUInt32BE(png.indexOf('pHYs') + 4) * 0.0254).toBeCloseTo(resolution, 1)
    const context = createCanvas(image.width, image.height).getContext('2d')
    context.drawImage(image, 0, 0)
    const pixels = new Uint32Array(context.getImageData(0, 0, image.width, image.height).data.buffer)
    expect([pixels[0], pixels.at(-1)]).toEqual([0xffffffff, 0xffffffff])
    expect([0xff5a7a00, 0xff8f44b8].map((colour) => pixels.includes(colour))).toEqual([true, true])
  }
)

test('only the points that are marked hollow are drawn hollow', async () => {
  const inkOf = async (...hollow) => {
    const points = hollow.map((each, i) => ({ x: i, y: 1, hollow: each }))
    const series = [{ label: '', unlisted: true, hue: 'soft', mark: 'points', points }]
    const axis = { label: '', min: -1, max: 2 }
    const image = await loadImage(file('png', { of: { ...figure, x: axis, y: axis, guides: [], series } }))
    const context = createCanvas(image.width, image.height).getContext('2d')
    context.drawImage(image, 0, 0)
    const pixels = new Uint32Array(context.getImageData(0, 0, image.width, image.height).data.buffer)
    return pixels.filter((pixel) => pixel === 0xff5a7a00).length
  }
  const [none, one, both] = [await inkOf(false, false), await inkOf(true, false), await inkOf(true, true)]
  expect(both).toBeLessThan(0.7 * none)
  expect(Math.abs(one - (none + both) / 2)).toBeLessThan(0.05 * none)
})

test('an SVG has real text, powers of ten, its font, and no bitmap', () => {
  const svg = file('svg')
  expect(svg).toMatch(/^<svg [^>]*width="86mm"/)
  expect(['>10⁻⁴</text>', '>Target</text>', '@font-face'].filter((part) => !svg.includes(part))).toEqual([])
  expect(svg).not.toContain('<image')
})

test('a PDF is 86 mm wide, with its font embedded and no bitmap', () => {
  const pdf = file('pdf').toString('latin1')
  expect(Number(/MediaBox \[0 0 ([\d.]+)/.exec(pdf)[1])).toBeCloseTo((86 / 25.4) * 72, 0)
  expect(pdf).toContain('/FontFile2')
  expect(pdf).not.toContain('/Subtype /Image')
})

test("a CSV has the figure's numbers in full", () => {
  const soft = parseCsv(file('csv')).filter(({ series }) => series === 'Soft')
  expect(soft.map((row) => row['Logical error'])).toEqual(
    study.comparison.repetition.map((row) => row.soft.value)
  )
})

test('names stay text in SVG and CSV', () => {
  expect(file('svg', { of: named })).not.toContain('<script')
  expect(file('svg', { of: named })).toContain('&lt;')
  expect(parseCsv(file('csv', { of: named }))[0].series).toBe(`'${HOSTILE}`)
})

test('a report is self-contained, keeps names and notes as text, and cites the paper', async () => {
  const item = {
    id: 1,
    kind: 'model',
    name: HOSTILE,
    notes: `${HOSTILE} my note`,
    inputs: [],
    qubit: null,
    createdAt: '2026-01-02',
    appVersion: '0.1.0',
    value: { ...study, overlay: null }
  }
  const html = reportHtml(
    await reportOf({
      title: HOSTILE,
      items: [item],
      focus: null,
      appVersion: '0.1.0',
      createdAt: '2026-01-02'
    }),
    reportIllustrator()
  )
  expect(html).not.toMatch(/<script|<link|<img|(src|href)=/)
  for (const part of [study.comparison.verdict, 'my note', 'Phys. Rev. Lett. 113, 230402', 'seed 1'])
    expect(html).toContain(part)
  // The first page repeats two of the three figures.
  expect(html.match(/<svg/g)).toHaveLength(5)
  const ids = html.match(/ id="[^"]*"/g)
  expect(new Set(ids).size).toBe(ids.length)
})

test('a point that is drawn at its upper bound is no value in the CSV', () => {
  const points = [unseen(3, { value: 0, low: 0, high: 0.002 })]
  const bounded = { x: { label: 'N' }, y: { label: 'Error' }, series: [{ label: 'Soft', points }] }
  expect(parseCsv(figureCsv(bounded))).toEqual([{ series: 'Soft', N: 3, Error: 0, low: 0, high: 0.002 }])
})

test('a series is drawn aside among categories, but never on a numeric axis', () => {
  const isMoved = (x) => {
    const [plain, nudged] = [0, 1].map((nudge) => {
      const points = [{ x: 0, y: 1, low: 0.5, high: 1.5 }]
      const series = [{ label: '', hue: 'soft', mark: 'points', points, nudge }]
      return file('png', { of: { ...figure, x, guides: [], series } })
    })
    return !plain.equals(nudged)
  }
  expect(
    [
      { label: '', categories: ['a', 'b'] },
      { label: '', min: -1, max: 1 }
    ].map(isMoved)
  ).toEqual([true, false])
})
