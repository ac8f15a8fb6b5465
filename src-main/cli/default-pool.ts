import { WorkerPool } from '../jobs/pool'

/** Made before the rest of the command loads, so that its threads start meanwhile. */
export const defaultPool = new WorkerPool()
