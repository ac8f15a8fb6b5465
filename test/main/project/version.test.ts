import { readFileSync } from 'node:fs'
import Database from 'better-sqlite3'
import { expect, test } from 'vitest'
import { MIGRATIONS } from '../../../src-main/project/schema'

const { version } = JSON.parse(readFileSync('package.json', 'utf8'))

function writerOf(format) {
  const database = new Database(readFileSync(`test/fixtures/project-v${format}.softshot`))
  const writer = database.prepare('SELECT app_version FROM items').pluck().get()
  database.close()
  return writer
}

test('the newest project format came with a higher version', () => {
  const [before, newest] = [MIGRATIONS.length - 1, MIGRATIONS.length].map(writerOf)
  expect(newest.localeCompare(before, 'en', { numeric: true })).toBe(1)
  expect(version.localeCompare(newest, 'en', { numeric: true })).toBeGreaterThanOrEqual(0)
})

test('the citation and the Python package have the version of the app', () => {
  expect(readFileSync('CITATION.cff', 'utf8')).toContain(`\nversion: ${version}\n`)
  expect(readFileSync('resources/python/pyproject.toml', 'utf8')).toContain(`\nversion = "${version}"\n`)
})
