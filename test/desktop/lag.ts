/**
 * In the main process: delays every message to and from the page at random, by up to `most` milliseconds, keeping their
 * order. A test that only passes when the app is quick then fails.
 */
export function lagMessages({ ipcMain, BrowserWindow }, most) {
  const lane = () => {
    let last
    return () =>
      (last = Promise.all([last, new Promise((resolve) => setTimeout(resolve, most * Math.random()))]))
  }
  const [fromPage, toPage] = [lane(), lane()]
  // Electron has no public way to wrap a handler.
  for (const [channel, handler] of ipcMain._invokeHandlers) {
    ipcMain._invokeHandlers.set(channel, async ({ senderFrame }, ...input) => {
      await fromPage()
      const reply = await handler({ senderFrame }, ...input)
      await toPage()
      return reply
    })
  }
  const { webContents } = BrowserWindow.getAllWindows()[0]
  const send = webContents.send.bind(webContents)
  webContents.send = (...message) => void toPage().then(() => webContents.isDestroyed() || send(...message))
}
