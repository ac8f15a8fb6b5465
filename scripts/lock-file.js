// better-sqlite3 ships its binaries, and says with "gypfile": false that it needs no build. npm leaves that out when it
// writes the lock file, and when it installs from one it then runs node-gyp, which needs Python and a compiler.
import { existsSync, readFileSync, writeFileSync } from 'node:fs'

export function markPrebuilt(path = 'package-lock.json') {
  if (!existsSync(path)) return
  const text = readFileSync(path, 'utf8')
  const lock = JSON.parse(text)
  const entry = lock.packages['node_modules/better-sqlite3']
  if (entry.gypfile === false) return
  entry.gypfile = false
  writeFileSync(
    path,
    `${JSON.stringify(lock, null, 2)}\n`.replaceAll('\n', text.includes('\r\n') ? '\r\n' : '\n')
  )
}
