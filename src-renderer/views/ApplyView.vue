<script setup lang="ts">
import { computed } from 'vue'
import type { Entry } from '../../src-core/project/items'
import type { CallInput } from '../../src-main/desktop/api'
import { call } from '../api'
import MenuButton from '../controls/MenuButton.vue'
import ItemHeader from '../results/ItemHeader.vue'
import SheetView from '../results/SheetView.vue'
import { useItem, useSheet } from '../results/use-item'
import EmptyState from '../shell/EmptyState.vue'
import { useActivity } from '../stores/activity'
import { useFiles } from '../stores/files'
import { useNavigation } from '../stores/navigation'
import StepForm from './StepForm.vue'

const RECORD_EXPORTS: [string, CallInput<'exportRecords'>['kind']][] = [
  ['Decisions as CSV or NumPy…', 'decisions'],
  ['Flip probabilities as CSV or NumPy…', 'flipProbabilities'],
  ['Their bits as CSV or NumPy…', 'softBits']
]

const [navigation, activity, files] = [useNavigation(), useActivity(), useFiles()]
const entry = computed(() => navigation.shownIn('apply'))
const item = useItem<'decoding' | 'estimation' | 'populations'>(() => entry.value?.id)
const sheet = useSheet(() => entry.value?.id)

function exportsOf({ id, kind }: Entry): [string, () => unknown][] {
  if (kind !== 'decoding')
    return [
      ['Table as CSV or NumPy…', () => activity.run('Exporting', () => call('exportEstimates', { id }))]
    ]
  return RECORD_EXPORTS.map(([text, file]) => [
    text,
    () => activity.run('Exporting', () => call('exportRecords', { id, kind: file }))
  ])
}
</script>

<template>
  <div v-if="entry" class="stack">
    <ItemHeader :entry="entry">
      <MenuButton
        label="New"
        :disabled="activity.isBusy"
        :actions="[
          ['Decode records…', () => files.choose({ purpose: 'records' })],
          ['Estimate ⟨σz⟩…', () => files.choose({ purpose: 'estimation' })],
          [
            'Estimate several qubits…',
            () => files.choose({ purpose: 'estimation', choices: { joint: true } })
          ]
        ]"
      />
      <MenuButton label="Export" :disabled="activity.isBusy" :actions="exportsOf(entry)" />
    </ItemHeader>
    <SheetView v-if="item && sheet" :sheet="sheet">
      <StepForm
        :key="item.id"
        :result="item"
        :dataset="item.inputs[0]"
        :purpose="item.kind === 'decoding' ? 'records' : 'estimation'"
        again
      />
    </SheetView>
  </div>
  <EmptyState
    v-else
    title="Apply a calibration to an experiment"
    text="Decode the records of a repetition code or of repeated readouts, or estimate ⟨σz⟩ along a sweep. Soft decoding and thresholding are shown side by side."
  >
    <button type="button" class="primary" @click="files.choose({ purpose: 'records' })">
      Decode records…
    </button>
    <button type="button" class="primary" @click="files.choose({ purpose: 'estimation' })">
      Estimate ⟨σz⟩…
    </button>
    <button type="button" @click="files.openExample('repetition-code')">Try a simulated example</button>
  </EmptyState>
</template>
