import { BrowserWindow, nativeTheme, screen } from 'electron'
import { installedPath } from '../installation'
import type { Preferences } from './preferences'
import { APP_ORIGIN, LOCKED_DOWN } from './security'

const SMALLEST = { minWidth: 1024, minHeight: 640 }

function savedBounds({ values: { window } }: Preferences): Partial<Electron.Rectangle> {
  if (!window) {
    const { width, height } = screen.getPrimaryDisplay().workAreaSize
    return { width: Math.min(1440, width), height: Math.min(900, height) }
  }
  // The display that it was on may be gone.
  const { x, y, width, height } = screen.getDisplayMatching(window).workArea
  const isVisible =
    window.x < x + width - 100 &&
    window.x + window.width > x + 100 &&
    window.y >= y - 50 &&
    window.y < y + height - 100
  return { width: window.width, height: window.height, ...(isVisible && { x: window.x, y: window.y }) }
}

export function createWindow(preferences: Preferences): BrowserWindow {
  nativeTheme.themeSource = preferences.values.theme
  const window = new BrowserWindow({
    ...SMALLEST,
    ...savedBounds(preferences),
    title: 'Softshot',
    icon: installedPath('resources/icon.png'),
    backgroundColor: nativeTheme.shouldUseDarkColors ? '#14171c' : '#f4f5f7',
    webPreferences: { ...LOCKED_DOWN, preload: installedPath('out/preload/preload.cjs') }
  })
  if (preferences.values.window?.maximised) window.maximize()
  window.on('close', () =>
    preferences.update({ window: { ...window.getNormalBounds(), maximised: window.isMaximized() } })
  )
  window.on('page-title-updated', (event) => event.preventDefault())
  // All work lives in the project, so a crashed page loses nothing by reloading.
  window.webContents.on(
    'render-process-gone',
    (_, { reason }) => (reason === 'crashed' || reason === 'oom') && window.reload()
  )
  void window.loadURL(`${APP_ORIGIN}/index.html`)
  return window
}
