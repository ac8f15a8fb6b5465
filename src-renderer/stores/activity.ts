import { defineStore } from 'pinia'
import { computed, ref } from 'vue'
import { messageOf } from '../../src-core/errors'
import { call, Cancelled } from '../api'

/** The running job, and the one message that the user should see. */
export const useActivity = defineStore('activity', () => {
  const job = ref<{ label: string; fraction: number | undefined } | null>(null)
  const error = ref<string | null>(null)
  const notice = ref('')
  const isBusy = computed(() => job.value !== null)

  function inform(message: string): void {
    notice.value = message
  }

  function fail(message: string): void {
    error.value = message
  }

  function advance(fraction: number, label: string): void {
    if (job.value) job.value = { fraction, label }
  }

  /** Shows a failure instead of throwing it. */
  async function attempt<T>(work: () => Promise<T>): Promise<T | undefined> {
    try {
      return await work()
    } catch (failure) {
      if (failure instanceof Cancelled) inform('Cancelled.')
      else fail(messageOf(failure))
    }
  }

  async function run<T>(label: string, work: () => Promise<T>): Promise<T | undefined> {
    if (job.value) return void fail('Another job is still running. Wait for it, or cancel it.')
    job.value = { label, fraction: undefined }
    error.value = null
    notice.value = ''
    return attempt(work).finally(() => (job.value = null))
  }

  return { job, error, notice, isBusy, inform, fail, advance, attempt, run, cancel: () => call('cancel') }
})
