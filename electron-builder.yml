appId: org.softshot.app
productName: Softshot
directories:
  output: dist
  buildResources: resources
files:
  - out
  - resources/**
  - '!node_modules/better-sqlite3/{deps,src}'
  # LZF is the only plug-in filter of HDF5 that Softshot reads.
  - '!node_modules/h5wasm-plugins/plugins/!(libH5Zlzf.so)'
# Worker threads, native modules and WebAssembly all load from plain files.
asar: false
# The native modules use Node-API, so they need no rebuild for Electron.
npmRebuild: false
publish: null
icon: resources/icon.png
fileAssociations:
  - ext: softshot
    name: Softshot project
    mimeType: application/x-softshot
    role: Editor
win:
  target: nsis
nsis:
  # File associations are installed only for the whole machine.
  perMachine: true
  oneClick: false
mac:
  target: dmg
  # Apple Silicon calls an app with no signature at all damaged, so it is signed ad hoc.
  identity: '-'
  # The hardened runtime would refuse to load libraries that are signed ad hoc.
  hardenedRuntime: false
  category: public.app-category.education
linux:
  target: AppImage
  category: Science
  executableName: softshot-desktop
appImage:
  # By default the menu entry would always turn Chromium's sandbox off.
  executableArgs: []
