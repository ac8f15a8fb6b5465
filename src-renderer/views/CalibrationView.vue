<script setup lang="ts">
import { computed } from 'vue'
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

const EXPORTS: [string, CallInput<'exportCalibration'>['kind']][] = [
  ['Calibration as JSON…', 'calibration'],
  ['Lookup table from O to LLR…', 'lookup'],
  ['Angle and threshold…', 'threshold'],
  ['Python module…', 'python']
]

const [navigation, activity, files] = [useNavigation(), useActivity(), useFiles()]
const entry = computed(() => navigation.shownIn('calibration'))
const item = useItem<'calibration'>(() => entry.value?.id)
const sheet = useSheet(() => entry.value?.id)

function exportsOf(id: number): [string, () => unknown][] {
  const exports = EXPORTS.map(([text, kind]): [string, () => unknown] => [
    text,
    () => activity.run('Exporting', () => call('exportCalibration', { id, kind }))
  ])
  if (item.value?.value.traces)
    exports.push([
      'Integration weights…',
      () => activity.run('Exporting', () => call('exportWeights', { id }))
    ])
  return exports
}
</script>

<template>
  <div v-if="entry" class="stack">
    <ItemHeader :entry="entry"
      ><MenuButton label="Export" :disabled="activity.isBusy" :actions="exportsOf(entry.id)"
    /></ItemHeader>
    <SheetView v-if="sheet" :sheet="sheet" />
    <StepForm
      v-if="item?.inputs.length"
      :key="item.id"
      :result="item"
      :dataset="item.inputs[0]"
      purpose="calibration"
      again
    />
  </div>
  <EmptyState
    v-else
    title="No calibration yet"
    text="A calibration is a fit of P(O|−) and P(O|+) to shots prepared in each state. Import such shots, or a calibration file."
  >
    <button type="button" class="primary" @click="files.choose()">Choose files…</button>
    <button type="button" @click="files.openExample('transmon')">Try a simulated example</button>
  </EmptyState>
</template>
