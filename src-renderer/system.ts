import { HELP_FOR_COMMAND } from '../src-core/manual/places'
import type { AppEvent, Command } from '../src-main/desktop/api'
import { acceptState, call, unwrap } from './api'
import { useActivity } from './stores/activity'
import { useFiles } from './stores/files'
import { useHelp } from './stores/help'
import { useNavigation } from './stores/navigation'
import { useProject } from './stores/project'

// What reaches the page from outside its own controls: the menu, the main process, drops and pastes.

function isTyping(): boolean {
  return document.activeElement?.matches('textarea, input:is([type="text"], [type="number"])') ?? false
}

function obey(command: Command): unknown {
  const [files, project, navigation, help] = [useFiles(), useProject(), useNavigation(), useHelp()]
  // Leaving a field commits what was typed in it.
  if (command !== 'undo' && isTyping()) (document.activeElement as HTMLElement).blur()
  // The manual covers the window, and would hide what a command does there.
  if (!command.startsWith('help') && !(command === 'undo' && isTyping())) help.isOpen = false
  switch (command) {
    case 'help':
      return help.openForView()
    case 'helpManual':
      return (help.isOpen = true)
    case 'helpTutorial':
    case 'helpWarnings':
      return help.open(HELP_FOR_COMMAND[command])
    case 'newProject':
    case 'openProject':
    case 'saveAs':
      return files[command]()
    case 'save':
      return project.state.name ? useActivity().inform('Every step is already saved.') : files.saveAs()
    case 'import':
      return files.choose()
    case 'reportHtml':
    case 'reportPdf':
      return files.exportReport(command === 'reportPdf' ? 'pdf' : 'html')
    case 'undo':
      return isTyping() ? document.execCommand('undo') : project.undoRemove()
    case 'remove':
      return navigation.current && project.remove(navigation.current)
    case 'rename':
      return document.querySelector<HTMLInputElement>('#item-name')?.select()
    case 'cancel':
      return call('cancel')
    case 'start':
      return (navigation.place = { view: 'start' })
    case 'previousStep':
    case 'nextStep':
      return navigation.step(command === 'nextStep' ? 1 : -1)
  }
}

function receive(event: AppEvent): unknown {
  const activity = useActivity()
  switch (event.type) {
    case 'project':
      return acceptState(event.state)
    case 'progress':
      return activity.advance(event.fraction, event.label)
    case 'notice':
      return activity.inform(event.message)
    case 'opened':
      useHelp().isOpen = false
      return useFiles().receive(async () => unwrap(event.reply))
    case 'command':
      return obey(event.command)
  }
}

export async function connectToSystem(): Promise<void> {
  const [files, help] = [useFiles(), useHelp()]
  window.softshot.listen(receive)
  // After the first click of a double click, the button under the pointer may be another, or act on another item.
  window.addEventListener(
    'click',
    (event) => {
      if (event.detail < 2 || !(event.target as Element).closest('button')) return
      event.preventDefault()
      event.stopPropagation()
    },
    { capture: true }
  )
  window.addEventListener('dragover', (event) => {
    if (!event.dataTransfer?.types.includes('Files')) return
    event.preventDefault()
    files.isDragging = true
    help.isOpen = false
  })
  window.addEventListener('dragleave', (event) => event.relatedTarget || (files.isDragging = false))
  window.addEventListener('drop', (event) => {
    files.isDragging = false
    if (!event.dataTransfer?.files.length) return
    event.preventDefault()
    void files.drop([...event.dataTransfer.files])
  })
  window.addEventListener('paste', ({ clipboardData }) => {
    const text = clipboardData?.getData('text/plain')
    if (isTyping() || help.isOpen || !clipboardData) return
    // A spreadsheet also puts a picture of its cells on the clipboard, so text comes first.
    if (text?.trim().includes('\n') || (text && clipboardData.files.length === 0)) void files.paste(text)
    else if (clipboardData.files.length > 0) void files.drop([...clipboardData.files])
  })
  acceptState(await call('ready'))
}
