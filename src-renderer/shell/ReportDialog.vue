<script setup lang="ts">
import { ref } from 'vue'
import { reportTitle } from '../../src-core/project/title'
import { rowsOf, treeOf, within } from '../../src-core/project/tree'
import CheckField from '../controls/CheckField.vue'
import ModalForm from '../controls/ModalForm.vue'
import SelectField from '../controls/SelectField.vue'
import TextField from '../controls/TextField.vue'
import { useFiles } from '../stores/files'
import { useProject } from '../stores/project'
import ItemChoice from './ItemChoice.vue'

defineEmits<{ close: [] }>()
const [project, files] = [useProject(), useFiles()]
const title = ref(reportTitle(project.state.name, project.entries))
const format = ref<'pdf' | 'html'>('pdf')
const hasAppendix = ref(true)
const items = ref(project.entries.map(({ id }) => id))
/** A row stands for all that was made from it. */
const choices = rowsOf(treeOf(project.entries), new Map()).map((row) => ({
  ...row,
  ids: within(row).map(({ entry }) => entry.id)
}))
</script>

<template>
  <ModalForm
    label="Report"
    action="Save…"
    :can-submit="items.length > 0"
    @submit="files.exportReport(format, { title, items, hasAppendix })"
    @close="$emit('close')"
  >
    <TextField v-model="title" label="Title" />
    <ItemChoice v-model="items" label="Items" :choices="choices" />
    <CheckField v-model="hasAppendix" label="With an appendix of diagnostics and data sets" />
    <SelectField
      v-model="format"
      label="Format"
      :options="[
        ['pdf', 'PDF'],
        ['html', 'HTML']
      ]"
    />
  </ModalForm>
</template>
