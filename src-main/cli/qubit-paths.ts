import { fileNameFrom } from '../export/write-file'

/** With several qubits, each file has its qubit's name before the extension. */
export function pathOfQubit(path: string, qubit: string | null, qubits: number): string {
  return qubits === 1
    ? path
    : path.replace(/(\.\w+)?$/, (extension) => `-${fileNameFrom(qubit ?? '')}${extension}`)
}
