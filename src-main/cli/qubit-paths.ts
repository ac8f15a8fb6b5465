import { fileNameFrom } from '../export/write-file'

/** The disks of Windows and macOS take Q1 and q1 for one name. */
const keyOf = (name: string): string => (process.platform === 'linux' ? name : name.toLowerCase())

/**
 * With several qubits, each file has its qubit's name before the extension. Where names such as q1 and q1' come out
 * alike, one that needed no change keeps it, or else the first, and the others are numbered.
 */
export function pathsOfQubits(
  path: string,
  parts: { qubit: string | null }[]
): { path: string; isNumbered: boolean }[] {
  if (parts.length === 1) return [{ path, isNumbered: false }]
  const plain = parts.map(({ qubit }) => fileNameFrom(qubit ?? ''))
  const owners = new Map<string, number>()
  for (const isUnchanged of [true, false])
    plain.forEach((name, i) => {
      if ((name === parts[i].qubit) === isUnchanged && !owners.has(keyOf(name))) owners.set(keyOf(name), i)
    })
  return plain.map((wanted, i) => {
    let name = wanted
    for (let copy = 2; (owners.get(keyOf(name)) ?? i) !== i; copy++) name = `${wanted}-${copy}`
    owners.set(keyOf(name), i)
    return {
      path: path.replace(/(\.\w+)?$/, (extension) => `-${name}${extension}`),
      isNumbered: name !== wanted
    }
  })
}
