// Puts Electron's reasons for stopping into the user's terms. Only Electron itself can tell whether it may
// have a sandbox, since AppArmor grants that to each program separately.
import { realpathSync } from 'node:fs'
import { dirname, join } from 'node:path'

const NO_SANDBOX = /SUID sandbox helper|No usable sandbox|Failed to move to new namespace/
const WITHOUT_WINDOW = 'npm run demo does the main job with no window.'

const shellQuoted = (text: string): string => `'${text.replaceAll("'", `'\\''`)}'`

function sandboxRemedies(executable: string): string {
  const path = realpathSync(executable)
  const profile = `abi <abi/4.0>, profile softshot "${path}" flags=(unconfined) { userns, }`
  const helper = shellQuoted(join(dirname(path), 'chrome-sandbox'))
  const start = process.argv.includes('--offline') ? 'npm run start:offline' : 'npm start'
  return `The window cannot open, because this system denies Chromium's sandbox the user namespaces that it needs.
Ubuntu does so from 24.04 on, through AppArmor. Do one of these:
  - On Ubuntu, allow them for this Electron alone, and start again:
      echo ${shellQuoted(profile)} | sudo tee /etc/apparmor.d/softshot
      sudo apparmor_parser --replace /etc/apparmor.d/softshot
  - On any Linux, if Softshot is on a local disk, let the sandbox's helper run as root, and start again. Repeat this whenever Electron is installed anew:
      sudo chown root ${helper} && sudo chmod 4755 ${helper}
  - Without administrator rights, turn the sandbox off. It then no longer shields your files from a fault in the window:
      ${start} -- --no-sandbox`
}

/** `log` is the end of Electron's error output, and `ending` its signal or exit status. */
export function explainFailedStart(log: string, executable: string, ending: string): string {
  if (NO_SANDBOX.test(log)) return sandboxRemedies(executable)
  const library = /error while loading shared libraries: ([^:]+)/.exec(log)?.[1]
  if (library)
    return `The window cannot open, because this system lacks the library ${library}. Install the package that has it, which apt-file search or dnf provides will name. ${WITHOUT_WINDOW}`
  if (/Missing X server|Failed to connect to Wayland/.test(log))
    return `The window cannot open, because the display does not answer. Start Softshot from a desktop session, or log in with ssh -X. ${WITHOUT_WINDOW}`
  return `Electron stopped with ${ending}. Any reason that it gave is above. ${WITHOUT_WINDOW}`
}
