import { WorkerPool, type RunOptions } from '../jobs/pool'
import type { TaskGroup, TaskInput, TaskName, TaskOutput } from '../jobs/tasks'

/**
 * A command has no window to keep responsive, so its own thread takes a share of the model tasks.
 * Those are short enough that starting one worker fewer saves a fifth of the time.
 */
export class CommandPool extends WorkerPool {
  private simulating = 0

  override async run<G extends TaskGroup, N extends TaskName<G>>(
    group: G,
    name: N,
    input: TaskInput<G, N>,
    options: RunOptions = {}
  ): Promise<TaskOutput<G, N>> {
    if (group !== 'models') return super.run(group, name, input, options)
    if (name === 'simulateBlocks' && this.simulating < this.threads - 1) {
      this.simulating++
      return super.run(group, name, input, options).finally(() => this.simulating--)
    }
    const { perform } = await import('../jobs/tasks')
    return perform(group, name, input, options.report ?? (() => {})) as TaskOutput<G, N>
  }
}

const readsData = process.argv[2] !== 'paper' && !process.argv.includes('--readout')

/** Made before the rest of the command loads, so that its first worker starts and loads the readers meanwhile. */
export const defaultPool = new CommandPool(undefined, undefined, readsData ? 'data' : undefined)
