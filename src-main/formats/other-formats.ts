import { PICKLE_REMEDY } from './numpy-types'
import { utf16Of } from './text/encoding'

/* eslint-disable no-control-regex -- signatures are bytes */
const OTHER_FORMATS: [RegExp, string][] = [
  [
    /^SQLite format 3/,
    "it is an SQLite database. If it is a Softshot project, open it as one. From any other, such as QCoDeS's, export the run as CSV or NetCDF."
  ],
  [/^PAR1|^ARROW1/, 'it is a Parquet or Arrow file. Save the table as CSV: df.to_csv("shots.csv").'],
  [/^ÐÏ.à/s, 'it is an old or password-protected Excel file. Save it as .xlsx or CSV.'],
  [/^\x1f\x8b|^BZh\d1AY|^ý7zXZ/, 'it is compressed. Unpack it first.'],
  [/^TDSm/, 'it is a LabVIEW TDMS file. Export it as CSV or HDF5.'],
  [/^%PDF|^\x89PNG|^ÿØÿ/, 'it is a picture or a document, not data. Export the numbers as CSV.']
]
/* eslint-enable no-control-regex */

function isPickle(head: string): boolean {
  return (
    (head[0] === '\x80' && head.charCodeAt(1) >= 2 && head.charCodeAt(1) <= 5) ||
    /^(\([dl]p\d+\n|c(numpy|copy_?reg)[\w.]*\n)/.test(head)
  )
}

/** Version 4 has no signature: a variable starts with its type, rows, columns, a flag and its name. */
function isMatlab4(start: Buffer): boolean {
  if (start.length < 22) return false
  const view = new DataView(start.buffer, start.byteOffset, start.length)
  return [true, false].some((little) => {
    const [type, isComplex, nameLength] = [0, 12, 16].map((at) => view.getUint32(at, little))
    return (
      /^[0-4]0[0-5][0-2]$/.test(String(type).padStart(4, '0')) &&
      isComplex <= 1 &&
      /^[a-z]\w*\0$/i.test(start.toString('latin1', 20, 20 + nameLength))
    )
  })
}

/** The cause and remedy, if the first bytes are those of a file that no reader takes and that is not text. */
export function obstacleOfFormat(start: Buffer): string | undefined {
  const head = start.toString('latin1')
  if (isPickle(head)) return `it is a Python pickle. ${PICKLE_REMEDY}`
  if (isMatlab4(start))
    return "it is a MATLAB version 4 file. Load it in MATLAB and save it in a later version: save('shots.mat', '-v7')."
  const known = OTHER_FORMATS.find(([signature]) => signature.test(head))?.[1]
  // A stray control character leaves text readable.
  const isBinary = !utf16Of(start) && start.filter((byte) => byte < 9).length > 1 + start.length / 200
  return (
    known ??
    (isBinary
      ? 'it is binary, in no format that Softshot knows. Save it as CSV, .npz, HDF5, NetCDF, MATLAB, JSON or .xlsx.'
      : undefined)
  )
}
