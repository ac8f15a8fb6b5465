import { viewed } from '../../src-core/importing/stored'
import { copyFileSync, existsSync, readFileSync, rmSync, watch } from 'node:fs'
import { setTimeout } from 'node:timers/promises'
import { expect, test } from 'vitest'
import { Random } from '../../src-core/numerics/random'
import { connect } from '../../src-main/project/connection'
import { ProjectStore } from '../../src-main/project/store'
import { scratchFolder } from '../support/cli'
import { csv, gaussianShots } from '../support/shots'
import { kill, launch } from './app'

// `npm run kills` is the longer check, run by hand.
const KILLS = import.meta.env.MODE === 'kills' ? 50 : 10
const SHOTS = 150_000
const at = scratchFolder()

/** Checks a copy, journal and all, so that the app itself meets the crashed file at its next start. */
async function checkedEntries(path) {
  for (const suffix of ['', '-journal']) {
    rmSync(at(`checked.softshot${suffix}`), { force: true })
    if (existsSync(path + suffix)) copyFileSync(path + suffix, at(`checked.softshot${suffix}`))
  }
  const store = new ProjectStore(await connect(at('checked.softshot')))
  expect(store.database.pragma('integrity_check', { simple: true })).toBe('ok')
  const entries = store.entries()
  for (const { id } of entries) {
    const { value } = store.item(id)
    const { sets } = viewed(store.payload(id), value, 'calibration').payload
    expect(sets[0].samples.plus.x).toHaveLength(value.counts.plus)
  }
  store.close()
  return entries
}

/** In the page: imports, annotates and saves without end, and logs each step that has completed. */
async function workWithoutEnd({ saveAs, previous }) {
  const call = async (name, input) => {
    const reply = await window.softshot.call(name, input)
    if (!('value' in reply)) throw new Error(JSON.stringify(reply))
    return reply.value
  }
  await call('chooseFiles', { append: false })
  for (const id of previous) await call('remove', { id })
  for (let step = 0; ; step++) {
    await call('readDraft', {})
    console.log(JSON.stringify({ isWriting: true }))
    const id = await call('importDraft', { choices: {}, calibrations: [] })
    console.log(JSON.stringify({ id }))
    await call('describe', { id, name: 'described', notes: '' })
    console.log(JSON.stringify({ id, name: 'described' }))
    if (saveAs && step === 0) console.log(JSON.stringify({ moved: (await call('saveAs')) ?? true }))
    await call('chooseFiles', { append: false })
  }
}

/** Commits are brief, so every other kill is aimed at one. */
function nextWrite() {
  return new Promise((resolve) => {
    const watcher = watch(at(), (_, name) => /\.softshot(-part)?$/.test(name) && resolve(watcher.close()))
  })
}

// Where a kill lands depends on timing. Whether the test passes must not.
test(
  `${KILLS} kills during imports and saves never cost a completed step`,
  { timeout: 3_600_000 },
  async () => {
    const random = new Random(7)
    const data = at('shots.csv', csv('O,state', gaussianShots(SHOTS / 2)))
    let project = at('project-0.softshot')
    ;(await connect(project)).close()
    let entries = []
    let [completed, midTransaction] = [0, 0]

    for (let round = 1; round <= KILLS; round++) {
      const app = await launch(at('home'), { size: null })
      // Opened from the window, which is then done with it before the work below goes past its controls.
      await app.openFiles(project)
      await app.page.getByText('Every step is saved').waitFor()
      const copy = at(`project-${round}.softshot`)
      await app.willPick(data)
      await app.electron.evaluate(
        ({ dialog }, filePath) => void (dialog.showSaveDialog = async () => ({ filePath })),
        copy
      )
      const steps = []
      app.page.on('console', (message) => steps.push(JSON.parse(message.text())))
      const writing = app.page.waitForEvent('console')
      const previous = entries.slice(0, -1).map(({ id }) => id)
      const working = app.page
        .evaluate(workWithoutEnd, { saveAs: round % 3 === 0, previous })
        .catch((error) => error.message)
      const moment = async () => {
        await writing
        // Every fifth round waits for a whole step, so that even a slow machine has some to lose.
        if (round % 5 === 0)
          await app.page.waitForEvent('console', (message) => message.text().includes('described'))
        await (round % 2 === 0 ? setTimeout(500 * random.uniform()) : nextWrite())
      }
      // Work that fails never reaches the moment.
      await Promise.race([moment(), working])
      await kill(app)
      expect(await working).toMatch(/closed|crashed|destroyed/)

      const kept = entries.slice(-1)
      entries = await checkedEntries(project)
      if (existsSync(copy)) entries = await checkedEntries((project = copy))
      else expect(steps.some(({ moved }) => moved)).toBe(false)
      const done = steps.filter(({ id }) => id)
      expect(entries).toEqual(
        expect.arrayContaining([...kept, ...done.map((step) => expect.objectContaining(step))])
      )
      expect(entries.filter(({ id }) => previous.includes(id))).toEqual([])
      completed += done.length
      midTransaction += Number(isHot(`${project}-journal`))
    }
    expect(completed).toBeGreaterThanOrEqual(KILLS / 5)
    console.log(
      `${completed} completed steps survived ${KILLS} kills, of which ${midTransaction} fell inside a commit.`
    )
  }
)

/** SQLite zeroes a journal's header when its transaction is over. */
function isHot(journal) {
  return existsSync(journal) && readFileSync(journal)[0] > 0
}
