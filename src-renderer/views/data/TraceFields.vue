<script setup lang="ts">
import { ref } from 'vue'
import type { Mapping } from '../../../src-core/importing/mapping'
import { DURATION_REMEDY, formatDuration, parseDuration } from '../../../src-core/shots/durations'
import CheckField from '../../controls/CheckField.vue'
import TextField from '../../controls/TextField.vue'
import { useDraft } from '../../stores/draft'

defineProps<{ mapping: Mapping }>()
const draft = useDraft()
const refusedTime = ref<string | null>(null)

async function setSampleTime(text: string): Promise<void> {
  const sampleTime = parseDuration(text) ?? undefined
  refusedTime.value = text.trim() && !sampleTime ? text : null
  if (refusedTime.value === null) await draft.choose({ sampleTime })
}

/** It changes the signal's columns, so the choices of those are dropped. */
function setInterleaved(interleaved: boolean): Promise<void> {
  return draft.choose({ interleaved, signal: undefined, stateColumns: undefined })
}
</script>

<template>
  <TextField
    :model-value="refusedTime ?? (mapping.sampleTime ? formatDuration(mapping.sampleTime) : '')"
    label="Sample time"
    placeholder="e.g. 20 ns"
    help="The time from one sample to the next. Left empty, it is taken from the file's times."
    @update:model-value="setSampleTime"
  />
  <p v-if="refusedTime !== null" class="message warning small" role="alert">{{ DURATION_REMEDY }}</p>
  <CheckField
    :model-value="mapping.interleaved ?? false"
    label="I and Q take turns"
    help="The samples are I0, Q0, I1, Q1, … along the time axis."
    @update:model-value="setInterleaved"
  />
</template>
