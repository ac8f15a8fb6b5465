import { RANGES } from '../../limits'
import { HELP } from '../../presentation/glossary'
import { SETTINGS as OF_COMPARING } from '../compare/settings'
import { choiceSetting, flagSetting, numberSetting, type SettingsOf, type Situation } from '../settings'

const unless = ({ entered }: Situation): string | false =>
  entered.readout !== 'peak' && 'it is only for the peak signal'

export const SETTINGS = {
  readout: choiceSetting({
    label: 'Readout',
    help: "One of the paper's readouts.",
    choices: { gaussian: 'Two Gaussians of equal width', peak: 'The peak of a random pulse in noise' },
    labels: { gaussian: 'Gaussian', peak: 'Peak signal' },
    default: 'gaussian',
    needs: 'snr'
  }),
  snr: numberSetting({
    label: 'Signal-to-noise r',
    help: HELP.snr,
    range: RANGES.snr,
    default: 2,
    slider: { span: [0.1, 100] }
  }),
  pulseRatio: numberSetting({
    label: 'Pulse ratio',
    help: HELP.pulseRatio,
    range: RANGES.pulseRatio,
    default: 4,
    slider: { span: [0.1, 100] },
    unless
  }),
  fractionalBins: flagSetting({ label: 'Fractional bins', help: HELP.fractionalBins, unless }),
  binTime: numberSetting({
    label: 'Bin time',
    help: 'Fix the bin time, in mean pulse widths.',
    placeholder: 'the best',
    range: RANGES.binTime,
    default: undefined,
    needs: 'binCount',
    unless
  }),
  binCount: numberSetting({
    label: 'Bin count',
    help: 'Fix the number of bins.',
    placeholder: 'the best',
    range: RANGES.bins,
    default: undefined,
    needs: 'binTime',
    unless: (situation) => unless(situation) || (!situation.entered.binTime && 'the bin time is not fixed')
  }),
  ...OF_COMPARING
}

export type ModelSettings = SettingsOf<typeof SETTINGS>
