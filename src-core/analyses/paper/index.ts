import { save } from '../../jobs/job'
import type { Analysis } from '../analysis'
import { outcomeOf } from '../parts'
import { choiceSetting, SEED } from '../settings'
import { PRESET_TITLES } from './preset-names'
import type { PaperFigure } from './result'

export const paper: Analysis<PaperFigure['settings'], PaperFigure> = {
  title: 'Figure of the paper',
  action: "See the paper's figures",
  manual: 'window.md#the-papers-readouts',
  projectFormat: 4,
  standsAlone: true,
  settings: {
    figure: choiceSetting({
      label: 'Figure',
      help: "Computed afresh, after D'Anjou and Coish, Phys. Rev. Lett. 113, 230402.",
      choices: PRESET_TITLES,
      labels: PRESET_TITLES,
      default: 'fig-1'
    }),
    seed: SEED
  },
  follows: 'controls',
  schema: () => import('./result'),
  presentation: () => import('./presets'),
  tasks: () => import('./tasks'),
  run: async () => ({
    async run(job, { settings }) {
      const name = PRESET_TITLES[settings.figure]
      return outcomeOf(await save(job, { kind: 'paper', name, inputs: [], qubit: null, value: { settings } }))
    }
  })
}
