import { rmSync } from 'node:fs'
import { dirname, join } from 'node:path'

/** An unused name in the same folder, and so on the same disk. */
export function temporaryBeside(path: string): string {
  return join(dirname(path), `.${crypto.randomUUID()}.softshot-part`)
}

const unfinished = new Set<string>()
let signals: NodeJS.Signals[] = []

function remove(temporary: string): void {
  try {
    rmSync(temporary, { force: true })
  } catch {
    // The failure that led here is the one to report.
  }
}

function removeAll(): void {
  unfinished.forEach(remove)
}

function interrupt(signal: NodeJS.Signals): void {
  removeAll()
  listen('off')
  // A shell stops its loop only if the command died of the signal.
  process.kill(process.pid, process.platform === 'win32' ? 'SIGTERM' : signal)
}

function listen(how: 'on' | 'off'): void {
  process[how]('exit', removeAll)
  for (const signal of signals) process[how](signal, interrupt)
}

/** For the command. Electron answers these signals itself, by quitting. */
export function removeTemporariesOnSignals(): void {
  signals = ['SIGINT', 'SIGTERM', 'SIGHUP']
}

/**
 * Lends `use` a temporary name, and leaves no file of that name behind. Signals are caught only meanwhile,
 * since a caught signal has to wait for any calculation on this thread.
 */
export async function withTemporary(
  beside: string,
  use: (temporary: string) => Promise<void>
): Promise<void> {
  const temporary = temporaryBeside(beside)
  if (unfinished.size === 0) listen('on')
  unfinished.add(temporary)
  try {
    await use(temporary)
  } finally {
    remove(temporary)
    unfinished.delete(temporary)
    if (unfinished.size === 0) listen('off')
  }
}
