import { Option } from 'commander'
import type { Export } from '../../src-core/analyses/analysis'
import { UsageError } from '../../src-core/errors'
import { exportOption, type Options } from './analysis-options'
import { flagOf } from './flags'

// Most exports have an option each. The forms of one file share two: one picks the form, and one names the file.

const fileOption = (option: string): string => `${option}File`

export function exportOptions(exports: Record<string, Export>): Option[] {
  return Object.entries(exports).flatMap(([name, file]) => {
    if (!file.formOf) return [exportOption(name, file)]
    const { option, label, help } = file.formOf
    const forms = Object.keys(exports).filter((each) => exports[each].formOf?.option === option)
    if (name !== forms[0]) return []
    return [
      new Option(`${flagOf(option)} <name>`, help).choices(forms),
      exportOption(fileOption(option), { ...file, label })
    ]
  })
}

/** Where the command was asked to write this export, if it was. */
export function pathOfExport(name: string, { formOf }: Export, options: Options): string | undefined {
  if (!formOf) return options[name] as string | undefined
  const keys = [formOf.option, fileOption(formOf.option)]
  const [form, path] = keys.map((key) => options[key] as string | undefined)
  if (!form !== !path) throw new UsageError(`${keys.map(flagOf).join(' and ')} go together.`)
  return form === name ? path : undefined
}
