<script setup lang="ts">
import { computed } from 'vue'
import { ANALYSES } from '../../src-core/analyses'
import { reusable } from '../../src-core/importing/reuse'
import type { DatasetSummary } from '../../src-core/importing/summary'
import { CALIBRATION, DATASET, type Item, chipOf } from '../../src-core/items'
import { call } from '../api'
import { useActivity } from '../stores/activity'
import { useFiles } from '../stores/files'
import { useNavigation } from '../stores/navigation'
import { useProject } from '../stores/project'
import MenuButton, { type Action } from '../controls/MenuButton.vue'

/** What can be done with an item. An export must match the screen, so it waits while the result is out of date. */
const props = defineProps<{ item: Item; isOutOfDate: boolean }>()
const [activity, files, navigation] = [useActivity(), useFiles(), useNavigation()]

const exports = computed(() => {
  const { id, kind, value } = props.item
  return Object.entries(ANALYSES[kind]?.exports ?? {})
    .filter(
      ([, file]) => !file.unless?.(value) && (!file.isOfChip || chipOf(useProject().entries, id).length > 0)
    )
    .map(([name, { label }]): Action => [
      `${label}…`,
      () => activity.run('Exporting', () => call('exportResult', { id, name }))
    ])
})

/** The analyses that take a calibration. Those that also take data ask for its files. */
const uses = computed(() =>
  Object.entries(ANALYSES).flatMap(([kind, { action, data, calibrations }]): Action[] => {
    const { id } = props.item
    if (data && calibrations) return [[`${action}…`, () => files.choose({ kind, calibration: id })]]
    const run = (): Promise<number> => call('analyse', { kind, inputs: [id], settings: {} })
    return calibrations?.count === 'one' && !calibrations.isOptional
      ? [[action, () => navigation.runAndShow('Starting', run)]]
      : []
  })
)

/** What a calibration alone can answer, offered beside it and beside its comparison. */
const forecasts = computed(() => {
  const isOfCalibration = [props.item, useProject().entry(props.item.inputs[0])].some(
    (each) => each?.kind === CALIBRATION
  )
  return Object.entries(ANALYSES).flatMap(([kind, { actionWithoutData }]): Action[] =>
    actionWithoutData && isOfCalibration && kind !== props.item.kind
      ? [[actionWithoutData, () => (navigation.place = { view: 'new', kind })]]
      : []
  )
})
const isEditable = computed(
  () => props.item.kind === DATASET && !(props.item.value as DatasetSummary).isPacked
)

function reuseMapping(): Promise<void> {
  return files.choose({ choices: reusable((props.item.value as DatasetSummary).mapping) })
}
</script>

<template>
  <button
    v-if="isEditable"
    type="button"
    title="Give its columns, axes and arrays other roles"
    :disabled="activity.isBusy"
    @click="files.changeRoles(item as Item<DatasetSummary>)"
  >
    Change roles
  </button>
  <button
    v-if="isEditable"
    type="button"
    title="Import other files with this data set's mapping"
    :disabled="activity.isBusy"
    @click="reuseMapping"
  >
    Reuse mapping…
  </button>
  <MenuButton
    v-if="item.kind === CALIBRATION"
    label="Apply"
    :disabled="activity.isBusy"
    :actions="[...uses, ...forecasts]"
  />
  <button
    v-for="[text, go] in item.kind === CALIBRATION ? [] : forecasts"
    :key="text"
    type="button"
    @click="go"
  >
    {{ text }}
  </button>
  <MenuButton
    v-if="exports.length > 0"
    label="Export"
    :disabled="activity.isBusy || isOutOfDate"
    :actions="exports"
  />
</template>
