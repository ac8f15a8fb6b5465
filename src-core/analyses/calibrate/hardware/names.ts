/** The control systems that a cut can be written for, by their names on the command line. */
export const SYSTEM_TITLES = {
  qm: 'Quantum Machines',
  qibolab: 'qibolab',
  qblox: 'Qblox',
  zurich: 'Zurich Instruments',
  qick: 'QICK'
}

export type SystemName = keyof typeof SYSTEM_TITLES
