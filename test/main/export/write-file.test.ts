// What Windows and its shares answer is put in place of the file system's answers, so that it is tested everywhere.
import { createHash } from 'node:crypto'
import * as fs from 'node:fs'
import * as promised from 'node:fs/promises'
import { afterEach, expect, test, vi } from 'vitest'
import { keepContents, keepFile, keepOutputs } from '../../../src-main/export/kept-files'
import { createFile, replaceFile, saveFile } from '../../../src-main/export/write-file'
import { isReadOnly } from '../../../src-main/project/inspection'
import { scratchFolder } from '../../support/cli'

const spied = vi.hoisted(() => async (original, ...names) => {
  const module = await original()
  return { ...module, ...Object.fromEntries(names.map((name) => [name, vi.fn(module[name])])) }
})
vi.mock('node:fs', (original) => spied(original, 'openSync', 'renameSync'))
vi.mock('node:fs/promises', (original) => spied(original, 'mkdir', 'link'))
afterEach(() => vi.resetAllMocks())

const at = scratchFolder()
const textOf = (path) => fs.readFileSync(path, 'utf8')
const leftovers = () => fs.readdirSync(at()).filter((name) => name.endsWith('-part'))
const failing = (code) => () => {
  throw Object.assign(new Error(code), { code })
}

test('a write that fails halfway leaves the good file, and nothing else', async () => {
  const path = at('report.html', 'good')
  const write = (temporary) => promised.writeFile(temporary, 'half').then(failing('ENOSPC'))
  await expect(replaceFile(path, write)).rejects.toThrow(/report.html: the disk is full/)
  expect([textOf(path), leftovers()]).toEqual(['good', []])
})

test("a folder that is there is not made again, since a drive's root cannot be", async () => {
  await saveFile(at('new/deeper/a.csv'), 'a')
  vi.mocked(promised.mkdir).mockImplementation(failing('EPERM'))
  await saveFile(at('new/deeper/b.csv'), 'b')
  expect(fs.readdirSync(at('new/deeper'))).toEqual(['a.csv', 'b.csv'])
})

test.each([
  ['held open', 'EBUSY', /table.csv: another program has it open. Close it there/],
  ['protected', 'EPERM', /table.csv: permission is denied/]
])('a file that is %s is called so', async (_, onOpening, message) => {
  const path = at('table.csv', 'old')
  vi.mocked(fs.renameSync).mockImplementation(failing('EPERM'))
  vi.mocked(fs.openSync).mockImplementation(failing(onOpening))
  await expect(saveFile(path, 'new')).rejects.toThrow(message)
  expect([textOf(path), leftovers()]).toEqual(['old', []])
})

test('a file that is held for a moment is saved all the same', async () => {
  vi.mocked(fs.renameSync).mockImplementationOnce(failing('EBUSY'))
  await saveFile(at('scanned.csv'), 'new')
  expect(textOf(at('scanned.csv'))).toBe('new')
})

test.each([
  ['the file', 'r+'],
  ['its folder', 'wx']
])('a project is read-only where a share denies writing to %s', (_, denied) => {
  const path = at('shared.softshot', '')
  expect([isReadOnly(path), leftovers()]).toEqual([false, []])
  const open = vi.mocked(fs.openSync).getMockImplementation()
  vi.mocked(fs.openSync).mockImplementation((file, flags) =>
    flags === denied ? failing('EPERM')() : open(file, flags)
  )
  expect(isReadOnly(path)).toBe(true)
})

test.each([true, false])('creating a file never replaces one (the disk has links: %s)', async (hasLinks) => {
  if (!hasLinks) vi.mocked(promised.link).mockRejectedValue({ code: 'EPERM' })
  const path = at(`created-${hasLinks}`)
  for (const text of ['first', 'second'])
    await createFile(path, (temporary) => promised.writeFile(temporary, text))
  expect([textOf(path), leftovers()]).toEqual(['first', []])
})

test('a file is kept until it is released, even before it exists', async () => {
  const release = keepFile(at('later.softshot'), 'project')
  await expect(saveFile(at('later.softshot'), 'x')).rejects.toThrow(/overwrite the open project/)
  release()
  await saveFile(at('later.softshot'), 'x')
  expect(textOf(at('later.softshot'))).toBe('x')
})

test('data that a project was made from is known by its content', async () => {
  keepContents([{ bytes: 5, sha256: createHash('sha256').update('shots').digest('hex') }])
  await expect(saveFile(at('moved.csv', 'shots'), 'x')).rejects.toThrow(/overwrite data that was imported/)
  await saveFile(at('as-long.csv', 'other'), 'x')
  expect([at('moved.csv'), at('as-long.csv')].map(textOf)).toEqual(['shots', 'x'])
})

test('of two outputs that a command writes at once to one file, one is refused', async () => {
  keepOutputs()
  const results = await Promise.allSettled(['a', 'b'].map((text) => saveFile(at('twice.csv'), text)))
  expect(results.map(({ status }) => status).sort()).toEqual(['fulfilled', 'rejected'])
  expect(textOf(at('twice.csv'))).toBe(results[0].status === 'fulfilled' ? 'a' : 'b')
})
