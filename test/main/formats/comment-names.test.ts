import { expect, test } from 'vitest'
import { readSource } from '../../../src-main/formats/read-source'
import { pasted, rowsOf, simulated, textOf } from '../../support/import'

const [first, second] = [-2, 2].map((mean, seed) => simulated(30, mean, seed))
const qtlab = (number, name, more = '') => `# Column ${number}:\n#\tname: ${name}\n${more}#\ttype: value\n`

test.each([
  [
    'QTLab',
    `# Filename: run.dat\n# Timestamp: Mon Jan 1\n\n${qtlab(1, 'I (mV)', '#\tsize: 30\n')}${qtlab(2, 'Q', '#\tunits: V\n')}`,
    [
      { name: 'I', unit: 'mV' },
      { name: 'Q', unit: 'V' }
    ]
  ],
  [
    'a line for each column',
    '% column 0 = dark counts\n% column 1 = bright counts',
    [{ name: 'dark counts' }, { name: 'bright counts' }]
  ],
  [
    'QCoDeS',
    '# dig_I\tdig_Q\n# "In phase"\t"Quadrature"\n# 30',
    [
      { name: 'In phase', aliases: ['dig_I', 'column1'] },
      { name: 'Quadrature', aliases: ['dig_Q', 'column2'] }
    ]
  ],
  [
    'QCoDeS with a shared label',
    '# I\tQ\n# "Voltage"\t"Voltage"\n# 2\t15',
    [{ name: 'I Voltage' }, { name: 'Q Voltage' }]
  ],
  [
    'a header row below the comments',
    '# Column 1: in phase\n# Column 2: quadrature\nI\tQ',
    [{ name: 'I' }, { name: 'Q' }]
  ]
])('%s', async (_, header, columns) => {
  const { arrays } = await readSource(pasted(textOf(header, rowsOf(first, second), '\t')))
  expect(arrays).toMatchObject(columns)
  expect(arrays.map(({ values }) => [...values])).toEqual([first, second])
})
