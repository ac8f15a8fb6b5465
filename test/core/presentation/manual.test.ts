import { KINDS } from '../../../src-core/project/kinds'
import { calibrationFromJson } from '../../../src-core/calibration/calibration-file'
import { pageOf } from '../../../src-core/manual/page'
import { HELP_FOR_COMMAND, helpForWarning, PAGE_NAMES } from '../../../src-core/manual/places'
import { search } from '../../../src-core/manual/search'
import { leadHtml } from '../../../src-core/presentation/report/sections'
import { reportOf } from '../../../src-core/project/report'
import { REMEDIES, withRemedies } from '../../../src-core/project/warning-remedies'
import { warn } from '../../../src-main/cli/terminal'
import { warningCodesInSource } from '../../support/warning-codes'
import { existsSync, readdirSync, readFileSync } from 'node:fs'
import { posix } from 'node:path'
import { expect, onTestFinished, test, vi } from 'vitest'

const inDocs = readdirSync('docs').filter((name) => name.endsWith('.md'))
const read = (path) => pageOf(posix.basename(path), readFileSync(path, 'utf8'), {})
const pages = new Map(
  ['README.md', ...inDocs.map((name) => `docs/${name}`)].map((path) => [path, read(path)])
)

function sectionAt(link, from = 'docs/basics.md') {
  const [file, anchor = ''] = link.split('#')
  const path = file ? posix.join(posix.dirname(from), file) : from
  if (!pages.has(path)) return existsSync(path)
  return pages.get(path).sections.find((section) => section.anchor === anchor)
}

test('the manual has every page of docs/ but that for maintainers', () => {
  expect([...PAGE_NAMES, 'architecture.md'].sort()).toEqual(inDocs.sort())
})

test('every link, anchor and picture of the README and the docs resolves', () => {
  const links = [...pages].flatMap(([from, { links }]) => links.map((link) => ({ from, link })))
  expect(links.length).toBeGreaterThan(100)
  expect(links.filter(({ from, link }) => !/^https?:/.test(link) && !sectionAt(link, from))).toEqual([])
  expect(sectionAt('apply.md#no-such-section') || sectionAt('no-such-page.md')).toBeFalsy()
})

test('every kind of result and menu entry opens a section of the manual', () => {
  const places = [...Object.values(KINDS).map(({ manual }) => manual), ...Object.values(HELP_FOR_COMMAND)]
  expect(places.filter((place) => !PAGE_NAMES.includes(place.split('#')[0]) || !sectionAt(place))).toEqual([])
})

test('every warning in the source has a remedy and a section that gives its code, and no other has', () => {
  const codes = warningCodesInSource()
  expect(Object.keys(REMEDIES).sort()).toEqual(codes)
  expect(codes.filter((code) => !sectionAt(helpForWarning({ code }))?.text.includes(code))).toEqual([])
  expect(pages.get('docs/warnings.md').sections.filter(({ depth }) => depth === 3)).toHaveLength(codes.length)
})

test('a remedy follows the last warning of its code, unless the message has its own', () => {
  const codes = ['leakage', 'few-shots', 'leakage', 'from-a-later-release', 'constructor']
  const shown = withRemedies(codes.map((code) => ({ code, message: 'Found.' })))
  expect(shown.map(({ message }) => message.replace(/^Found\. ?/, ''))).toEqual([
    ...['', '', expect.stringContaining('lower the readout power')],
    ...['', '']
  ])
})

test('a warning that was stored without a remedy gets it in the report and on the terminal', async () => {
  const warnings = [{ code: 'leakage', message: 'Found.' }]
  const stored = calibrationFromJson(
    readFileSync('test/fixtures/calibration-v1-simulated-named.json', 'utf8'),
    ''
  )
  const item = {
    id: 1,
    kind: 'calibration',
    inputs: [],
    qubit: null,
    value: { ...stored, warnings },
    createdAt: '2026-01-01'
  }
  const { parts } = await reportOf({ items: [item], focus: null })
  expect(leadHtml(parts[0], () => '').markup).toContain(`Found. ${REMEDIES.leakage}`)
  const write = vi.spyOn(process.stderr, 'write').mockReturnValue(true)
  onTestFinished(() => write.mockRestore())
  warn(warnings)
  expect(write.mock.calls.join()).toContain(`Warning: Found. ${REMEDIES.leakage}`)
  warn([{ code: 'relative-to-calibration', message: 'Routine.' }])
  expect(write.mock.lastCall[0]).toContain('Note: Routine.')
})

test('a page links only into the manual, shows HTML as text, and numbers repeated anchors', () => {
  const source = `# T\n\n[a](#json) [b](apply.md) [c](https://example.org) [d](architecture.md) <img src=x>\n\n## \`JSON\`\n\n## JSON`
  const { html, sections } = pageOf('basics.md', source, {})
  expect(html.match(/href="[^"]*"/g)).toEqual(['href="basics.md#json"', 'href="apply.md"'])
  expect(html).toContain('c (https://example.org) d')
  expect(html).not.toContain('<img')
  expect(sections.map(({ anchor }) => anchor)).toEqual(['', 'json', 'json-1'])
})

test('a search needs every word, looks inside lists and tables, and puts titles first', () => {
  const source =
    '# T\n\nA herald and drift.\n\n## Drift\n\n- the **herald**\n\n## Other\n\n| a |\n| - |\n| drift |'
  const placesOf = (query) => search([pageOf('a.md', source, {})], query).map(({ place }) => place)
  expect(placesOf('DRIFT')).toEqual(['a.md#drift', 'a.md', 'a.md#other'])
  expect(placesOf('drift herald')).toEqual(['a.md#drift', 'a.md'])
  expect(placesOf(' ')).toEqual([])
})
