import type { Command } from 'commander'
import type { Purpose } from '../../../src-core/importing/mapping'
import type { Preview } from '../../../src-core/importing/preview'
import { axisRows, entryOf } from '../../../src-core/importing/roles/row'
import { plural } from '../../../src-core/numbers'
import { fact, present } from '../../../src-core/presentation/sheet'
import { describeDataset, mappingFacts } from '../../../src-core/project/dataset/sheet'
import { optionGroups, pathsOf, withDataOptions, type DataOptions } from '../data-options'
import { previewData, readingsText, saveMapping } from '../load-data'
import { argumentsOfOffer, flagsOf, withHint } from '../flags'
import { choice } from '../parsers'
import { runCommand, withCommonOptions, type CommonOptions } from '../run-command'
import { factsText, tableText } from '../terminal'

const COMMANDS: Record<Purpose, string[]> = {
  calibration: ['compare'],
  records: ['decode', '--calibration', 'CALIBRATION.json'],
  estimation: ['estimate', '--calibration', 'CALIBRATION.json']
}

function previewText(
  { files, isTable, rows, columns, roles, mapping, problem, summary }: Preview,
  readings: string
): string {
  const text = { isText: true }
  const arrays = files[0].arrays.map(({ name, shape, kind, unit }) => [
    name,
    `(${shape.join(', ')})`,
    kind,
    unit
  ])
  const axes = axisRows(roles)
  const cells = columns
    .filter(({ name }) => !axes.some((axis) => axis.columns?.includes(name)))
    .slice(0, 40)
    .map(({ name, unit, values, head }) => [
      name,
      unit,
      values ? `only ${values.join(', ')}` : `${head.slice(0, 4).join(', ')}, …`
    ])
  return present([
    files.map(({ name, format }) => `${name}: ${format}`).join('\n'),
    !isTable &&
      tableText({
        title: 'Arrays',
        columns: ['Name', 'Shape', 'Type', 'Unit'].map((label) => ({ label, ...text })),
        rows: arrays
      }),
    axes.length > 0 &&
      tableText({
        title: `Axes, read as ${flagsOf({ axes: axes.map(entryOf) })[0]}`,
        columns: ['Name', 'Length', 'Role', 'Unit', 'Values'].map((label) => ({ label, ...text })),
        rows: axes.map((axis) => {
          const { name, shape, unit, head } = axis
          const values = [...head.slice(0, 4), ...(shape[0] > 4 ? ['…'] : [])]
          return [name, String(shape[0]), entryOf(axis), unit, values.join(', ')]
        })
      }),
    columns.length > 0 &&
      tableText({
        title: `Columns, with ${plural(rows, 'row')}`,
        columns: ['Name', 'Unit', 'Values'].map((label) => ({ label, ...text })),
        rows: cells
      }),
    `The guess\n${factsText(mappingFacts(mapping))}`,
    summary ? describeDataset(summary) : `Not usable yet: ${problem?.message}`,
    readings && `Ways to read it${summary ? ', the first being the guess' : ''}\n${readings}`,
    ...optionGroups().map(
      ([heading, options]) =>
        `${heading}\n${factsText(options.map(({ flags, description }) => fact(flags, description, '')))}`
    )
  ]).join('\n\n')
}

export function inspectCommand(program: Command): void {
  const command = program
    .command('inspect [files...]')
    .description('show what files hold, the guessed mapping, and the options that change it')
    .addOption(
      choice('--for <purpose>', 'what the data is for, as a hint to the guess', [
        'calibration',
        'records',
        'estimation'
      ])
    )
  withDataOptions(withCommonOptions(command)).action(
    (files: string[], options: CommonOptions & DataOptions & { for?: Purpose }) =>
      runCommand(options, async (job) => {
        const purpose = options.joint || options.calibrationPoints ? 'estimation' : options.for
        const preview = await previewData(job, files, options, purpose)
        const { files: listed, isTable, rows, columns, mapping, problem, readings, summary } = preview
        if (summary) await saveMapping(options, summary.mapping)
        const warnings = summary?.warnings ?? [
          { code: 'incomplete-mapping', message: preview.problem?.message ?? '', hint: problem?.hint }
        ]
        return {
          json: {
            ...{ files: listed, isTable, rows, columns, mapping },
            axes: axisRows(preview.roles).map((axis) => ({
              name: axis.name,
              size: axis.shape[0],
              unit: axis.unit,
              role: entryOf(axis)
            })),
            problem: problem && { message: withHint(problem), isQuestion: problem.isQuestion },
            readings: readings.map((offer) => ({
              description: offer.description,
              arguments: argumentsOfOffer(offer, pathsOf(files, options), options),
              doubts: offer.doubts
            })),
            counts: summary?.counts ?? null,
            omissions: summary?.omissions ?? null,
            warnings
          },
          text: async () =>
            previewText(
              preview,
              readingsText(readings, ({ picture }) => COMMANDS[picture.view], files, options)
            )
        }
      })
  )
}
