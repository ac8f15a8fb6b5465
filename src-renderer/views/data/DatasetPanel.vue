<script setup lang="ts">
import { computed, shallowRef, watch } from 'vue'
import { reusable } from '../../../src-core/importing/reuse'
import { details, type Sheet } from '../../../src-core/presentation/sheet'
import { datasetSheet } from '../../../src-core/presentation/sheets/dataset'
import { withDependents, type Entry } from '../../../src-core/project/items'
import { call } from '../../api'
import ItemHeader from '../../results/ItemHeader.vue'
import SheetView from '../../results/SheetView.vue'
import { useItem } from '../../results/use-item'
import { useActivity } from '../../stores/activity'
import { useFiles } from '../../stores/files'
import { useProject } from '../../stores/project'
import StepForm from '../StepForm.vue'

const props = defineProps<{ entry: Entry }>()
const [files, project, activity] = [useFiles(), useProject(), useActivity()]
const item = useItem<'dataset'>(() => props.entry.id)
const summary = computed(() => item.value?.value)
const results = computed(() => withDependents(project.entries, props.entry.id).length - 1)
const overview = shallowRef<Sheet | null>(null)
/** Once its qubits are calibrated, a data set leads with what they show. */
const sheet = computed((): Sheet | undefined => {
  const own = summary.value && datasetSheet(summary.value)
  if (!own || !overview.value) return own
  return { ...overview.value, warnings: own.warnings, details: details(`The data: ${own.headline}`, own) }
})

watch([item, results, () => activity.isBusy], async ([loaded, , isBusy]) => {
  if (loaded?.value.purpose !== 'calibration' || loaded.value.parts === 1 || results.value === 0)
    overview.value = null
  else if (!isBusy)
    overview.value = (await activity.attempt(() => call('overview', { id: loaded.id }))) ?? null
})
</script>

<template>
  <ItemHeader :entry="entry">
    <button
      v-if="summary"
      type="button"
      title="Import other files with this data set's mapping"
      :disabled="activity.isBusy"
      @click="files.choose({ purpose: summary.purpose, choices: reusable(summary.mapping) })"
    >
      Reuse mapping…
    </button>
  </ItemHeader>
  <SheetView v-if="item && summary && sheet" :sheet="sheet">
    <StepForm :key="item.id" :dataset="item.id" :purpose="summary.purpose" :again="results > 0" />
  </SheetView>
</template>
