import type { Calibration } from '../../../calibration/calibration'
import { densitiesPart } from './densities'
import { description } from './description'
import { filterPart } from './filters'
import { constant, docstring, indented, text, tuple, type Part } from './source'
import interfaceCode from './templates/interface.py?raw'
import iqShotsCode from './templates/shots-iq.py?raw'
import singleShotsCode from './templates/shots-single.py?raw'
import iqTracesCode from './templates/traces-iq.py?raw'
import singleTracesCode from './templates/traces-single.py?raw'

function interfacePart({ signal, traces, threshold, frame }: Calibration): Part {
  const { names, unit } = traces?.signal ?? signal
  return {
    code: [interfaceCode],
    constants: [
      constant('SIGNAL_NAMES', tuple(names.map(text)), 'The numbers of this calibration.'),
      constant('UNIT', text(unit)),
      constant(
        'THRESHOLD',
        threshold.value,
        traces ? "The threshold, on the filter's output." : 'The threshold.'
      ),
      constant('THRESHOLD_ANGLE', threshold.angle),
      constant('ONE_IS_ABOVE', threshold.plusAbove ? 'True' : 'False'),
      constant('ORIGIN', tuple(frame.origin), 'From the signal to (u, v).'),
      constant('ALONG', tuple(frame.along)),
      constant('ACROSS', tuple(frame.across))
    ]
  }
}

/** Defines `_checked(shots)` and `_signal(shots)`. */
function signalPart({ signal, traces }: Calibration): Part {
  if (!traces) return { code: [signal.names.length === 2 ? iqShotsCode : singleShotsCode], constants: [] }
  const { code, constants } = filterPart(traces.filter, traces.length)
  return {
    code: [traces.channels === 2 ? iqTracesCode : singleTracesCode, ...code],
    constants: [constant('SAMPLES', traces.length, `The ${traces.filter.name} filter.`), ...constants]
  }
}

/** A calibration as one Python module, with only the code that it needs. */
export function pythonModule(calibration: Calibration): string {
  const parts = [interfacePart(calibration), signalPart(calibration), densitiesPart(calibration)]
  const code = parts.flatMap((part) => part.code).join('\n\n')
  const constants = parts.flatMap((part) => part.constants).map((each) => each.replace(/^#/, '\n#'))
  return `${docstring(description(calibration))}\n\n${code}\n${constants.join('\n')}\n`
}

const CHIP_DESCRIPTION = [
  ["The readout of a chip's qubits, calibrated by Softshot. It needs only numpy."],
  [
    "QUBITS[name] has that qubit's llr(shots), posterior(shots) and threshold(shots). Its __doc__ states the conventions, the unit, the error and any warnings."
  ]
]

/** Several qubits as one module. Each one's own module is the body of a function, so that their names stay apart. */
export function chipModule(calibrations: Calibration[]): string {
  const functions = calibrations.map(
    (calibration, i) =>
      `def _qubit_${i}():\n${indented(`${pythonModule(calibration)}return SimpleNamespace(**locals(), __doc__=_qubit_${i}.__doc__)`)}`
  )
  const entries = calibrations.map(({ qubit }, i) =>
    indented(`${text(qubit ?? String(i))}: _qubit_${i}(),\n`)
  )
  const start = `${docstring(CHIP_DESCRIPTION)}\n\nfrom types import SimpleNamespace\n\n__all__ = ["QUBITS"]`
  return [start, ...functions, `QUBITS = {\n${entries.join('')}}\n`].join('\n\n\n')
}
