<script lang="ts">
import { ref } from 'vue'
import type { CallInput } from '../../src-main/desktop/api'

/** Shared by all figures, since a paper's figures all want the same. */
const settings = ref<CallInput<'exportFigure'>['settings']>({
  format: 'png',
  size: 'column',
  resolution: 600
})
</script>

<script setup lang="ts">
import type { Figure } from '../../src-core/presentation/figure'
import {
  FIGURE_SIZE_NAMES,
  FIGURE_SIZES,
  RESOLUTIONS,
  type FigureFormat
} from '../../src-core/presentation/figure-export'
import { call } from '../api'
import ModalForm from '../controls/ModalForm.vue'
import SelectField from '../controls/SelectField.vue'
import { useActivity } from '../stores/activity'

const FORMATS: [FigureFormat, string][] = [
  ['png', 'PNG image'],
  ['svg', 'SVG, vector'],
  ['pdf', 'PDF, vector'],
  ['csv', 'CSV of the numbers']
]

const props = defineProps<{ figure: Figure }>()
defineEmits<{ close: [] }>()

function save(): void {
  const input = { figure: props.figure, settings: settings.value }
  void useActivity().run('Exporting', () => call('exportFigure', input))
}
</script>

<template>
  <ModalForm
    label="Export the figure"
    :title="`Export “${figure.title}”`"
    action="Save…"
    @submit="save"
    @close="$emit('close')"
  >
    <SelectField v-model="settings.format" label="Format" :options="FORMATS" />
    <SelectField
      v-if="settings.format !== 'csv'"
      v-model="settings.size"
      label="Size"
      :options="FIGURE_SIZE_NAMES.map((name) => [name, FIGURE_SIZES[name].name])"
    />
    <SelectField
      v-if="settings.format === 'png'"
      v-model="settings.resolution"
      label="Resolution"
      :options="RESOLUTIONS.map((dots) => [dots, `${dots} dpi`])"
    />
    <p class="small">Figures are on white, with the zoom and axes that you see.</p>
  </ModalForm>
</template>
