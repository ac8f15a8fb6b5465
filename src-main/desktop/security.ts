import { readFile } from 'node:fs/promises'
import { extname, join } from 'node:path'
import { app, protocol, session, type WebPreferences } from 'electron'
import { installedPath } from '../installation'

export const APP_ORIGIN = 'app://softshot'
export const REPORT_URL = 'app://report/'

export const LOCKED_DOWN: WebPreferences = {
  sandbox: true,
  contextIsolation: true,
  nodeIntegration: false,
  spellcheck: false
}

const POLICY =
  "default-src 'none'; script-src 'self'; style-src 'self'; font-src 'self'; img-src 'self'; base-uri 'none'; form-action 'none'"
const TYPES: Record<string, string> = {
  '.html': 'text/html',
  '.js': 'text/javascript',
  '.css': 'text/css',
  '.ttf': 'font/ttf',
  '.png': 'image/png',
  '.svg': 'image/svg+xml'
}

/** The report that is being printed, if any. */
export const printing = { html: '' }

async function respond({ url }: Request): Promise<Response> {
  if (url === REPORT_URL) return new Response(printing.html, { headers: { 'content-type': TYPES['.html'] } })
  const file = /^app:\/\/softshot\/(index\.html|assets\/\w[\w.-]*)$/.exec(url)?.[1]
  const body = file && (await readFile(join(installedPath('out/renderer'), file)).catch(() => null))
  if (!body) return new Response(null, { status: 404 })
  return new Response(body, {
    headers: { 'content-type': TYPES[extname(file)], 'content-security-policy': POLICY }
  })
}

export function hardenBeforeReady(): void {
  protocol.registerSchemesAsPrivileged([{ scheme: 'app', privileges: { standard: true, secure: true } }])
  app.on('web-contents-created', (_, contents) => {
    contents.setWindowOpenHandler(() => ({ action: 'deny' }))
    contents.on('will-frame-navigate', (event) => event.preventDefault())
    contents.on('will-attach-webview', (event) => event.preventDefault())
  })
}

/** Pages come only from the app's own folder, and nothing reaches the network. */
export function hardenSession(): void {
  const { defaultSession } = session
  const isAllowed = (permission: string): boolean => permission === 'clipboard-sanitized-write'
  protocol.handle('app', respond)
  defaultSession.webRequest.onBeforeRequest(({ url }, decide) =>
    decide({ cancel: !/^(app|data|devtools):/.test(url) })
  )
  defaultSession.setPermissionRequestHandler((_, permission, decide) => decide(isAllowed(permission)))
  defaultSession.setPermissionCheckHandler((_, permission) => isAllowed(permission))
  // The spell checker would download its dictionaries.
  defaultSession.setSpellCheckerLanguages([])
  defaultSession.setSpellCheckerEnabled(false)
}
