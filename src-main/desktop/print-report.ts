import { app, BrowserWindow } from 'electron'
import { LOCKED_DOWN, printing, REPORT_URL } from './security'

export async function printReport(html: string): Promise<Uint8Array> {
  const window = new BrowserWindow({ show: false, webPreferences: { ...LOCKED_DOWN, javascript: false } })
  printing.html = html
  try {
    await window.loadURL(REPORT_URL)
    return await window.webContents.printToPDF({
      printBackground: true,
      pageSize: ['US', 'CA'].includes(app.getLocaleCountryCode()) ? 'Letter' : 'A4'
    })
  } finally {
    printing.html = ''
    window.destroy()
  }
}
