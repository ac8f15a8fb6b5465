// Saves one data set and says so, then is killed before a given chunk of the next, with part of that on the disk.
import { writeSync } from 'node:fs'
import { connect } from '../../src-main/project/connection'
import { ProjectStore } from '../../src-main/project/store'

const [path, name, lastChunk] = process.argv.slice(2)
const item = { kind: 'dataset', name, inputs: [], qubit: null, value: {} }
const store = new ProjectStore(await connect(path))
writeSync(1, String(store.add(item, { arrays: [Float64Array.of(1, 2, 3)] }).id))

store.database.pragma('cache_size = 1')
let chunks = 0
const arrays = Array.from({ length: Number(lastChunk) + 1 }, () => new Float64Array(20_000).fill(7))
store.add({ ...item, name: 'unfinished' }, { arrays }, () => {
  if (chunks++ === Number(lastChunk)) process.kill(process.pid, 'SIGKILL')
})
