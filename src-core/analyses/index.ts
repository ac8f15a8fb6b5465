import type { Analysis } from './analysis'
import { calibrate } from './calibrate'
import { compare } from './compare'
import { crosstalk } from './crosstalk'
import { curve } from './curve'
import { decode } from './decode'
import { estimate } from './estimate'
import { history } from './history'
import { model } from './model'
import { paper } from './paper'
import { populations } from './populations'
import { qec } from './qec'
import { sideBySide } from './side-by-side'
import { tomography } from './tomography'
import { tuning } from './tuning'

/** Every analysis, by the kind of item that a project stores for it. A key never changes. */
export const ANALYSES: Record<string, Analysis> = {
  calibration: calibrate,
  comparison: compare,
  decoding: decode,
  curve,
  estimation: estimate,
  populations,
  tomography,
  qec,
  tuning,
  crosstalk,
  history,
  sideBySide,
  model,
  paper
}
