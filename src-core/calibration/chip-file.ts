import { InputError } from '../errors'
import { CHIP_FORMAT, type Calibration } from './calibration'
import { calibrationFromJson, calibrationToJson, checkedCalibration } from './calibration-file'

const CHIP_VERSION = 1

/** All the qubits of a chip in one file, each as its own calibration file would have it. */
export function chipToJson(calibrations: Calibration[]): string {
  const qubits = calibrations.map((calibration) => calibrationToJson(calibration).trimEnd())
  return `{\n"format": "${CHIP_FORMAT}",\n"version": ${CHIP_VERSION},\n"qubits": [${qubits.join(', ')}]\n}\n`
}

function parsed(text: string): { format?: unknown; version?: unknown; qubits?: unknown } | null {
  try {
    return JSON.parse(text.replace(/^\uFEFF/, ''))
  } catch {
    return null
  }
}

/** Those of a chip file, or the one of a calibration file. */
export function calibrationsFromJson(text: string, fileName: string): Calibration[] {
  const json = text.includes(`"${CHIP_FORMAT}"`) ? parsed(text) : null
  if (json?.format !== CHIP_FORMAT) return [calibrationFromJson(text, fileName)]
  if (Number(json.version) > CHIP_VERSION)
    throw new InputError(
      `${fileName} has chip format ${String(json.version)}, and this Softshot reads up to ${CHIP_VERSION}. Update Softshot.`
    )
  if (json.version !== CHIP_VERSION || !Array.isArray(json.qubits) || json.qubits.length === 0)
    throw new InputError(`${fileName} is damaged: it lists no qubits. Fit the chip again.`)
  return json.qubits.map((each, i) => checkedCalibration(each, `Entry ${i + 1} of ${fileName}`))
}
