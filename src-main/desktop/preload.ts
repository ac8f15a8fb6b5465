import { contextBridge, ipcRenderer, webUtils } from 'electron'
import { CHANNELS, type Api } from './api'

const api: Api = {
  call: (name, input) => ipcRenderer.invoke(CHANNELS.call, name, input),
  // Only a file that the user really dropped has a path; one made by a script has none.
  drop: (files) =>
    ipcRenderer.invoke(
      CHANNELS.drop,
      files.map((file) => webUtils.getPathForFile(file))
    ),
  listen: (listener) => void ipcRenderer.on(CHANNELS.event, (_, event) => listener(event))
}

contextBridge.exposeInMainWorld('softshot', api)
