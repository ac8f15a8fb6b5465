import type { Command } from 'commander'
import { UsageError } from '../../src-core/errors'
import type { Dataset } from '../jobs/import-steps'
import { inRange } from './parsers'

export interface HeraldOptions {
  heraldKeep?: number
}

export function withHeraldOptions(command: Command): Command {
  return command.option(
    '--herald-keep <share>',
    'with --herald: keep this share of the shots, the surest (default: all that say ground)',
    inRange('heraldKeep')
  )
}

export function requireHerald({ heraldKeep }: HeraldOptions, dataset: Dataset | null): void {
  if (heraldKeep !== undefined && !dataset?.item.value.mapping.herald)
    throw new UsageError('--herald-keep has no effect: the shots have no herald. Name it with --herald.')
}
