import type { Warning } from '../values'
import { warningTitle } from '../presentation/warning-titles'

// A place in the manual is written as a link between its pages is: `page.md` or `page.md#anchor`.

/** The pages of docs/ that ship in the app, in the order of its contents list. */
export const CONTENTS: Record<string, string[]> = {
  'Start here': ['basics.md', 'tutorial.md', 'window.md'],
  Tasks: [
    'load-data.md',
    'calibrate.md',
    'compare.md',
    'history.md',
    'choose-a-setting.md',
    'use-traces.md',
    'hardware.md',
    'curves.md',
    'codes.md',
    'apply.md',
    'tomography.md',
    'notebook.md',
    'publish.md',
    'warnings.md'
  ],
  Reference: ['command-line.md', 'importing.md', 'formats.md', 'calibration-file.md', 'projects.md'],
  Methods: ['calibration.md', 'traces.md', 'methods.md', 'populations.md', 'coverage.md', 'performance.md']
}

export const PAGE_NAMES = Object.values(CONTENTS).flat()

/** For the commands of the Help menu that open a fixed page. */
export const HELP_FOR_COMMAND = { helpTutorial: 'tutorial.md', helpWarnings: 'warnings.md' }

/** GitHub's rule, so that one link works there and in the app. */
export function anchorOf(heading: string): string {
  return heading
    .toLowerCase()
    .replace(/[^\p{L}\p{Nd}_ -]/gu, '')
    .replaceAll(' ', '-')
}

/** A warning's section is headed by the few words that stand for it in lists. */
export function helpForWarning(warning: Warning): string {
  return `warnings.md#${anchorOf(warningTitle(warning))}`
}
