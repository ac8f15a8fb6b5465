<script setup lang="ts">
import type { CallInput } from '../../../src-main/desktop/api'
import SelectField from '../../controls/SelectField.vue'
import { useDraft } from '../../stores/draft'

type TextOptions = CallInput<'readDraft'>

const DELIMITERS: [TextOptions['delimiter'], string][] = [
  [undefined, 'Detect'],
  [',', 'Comma'],
  [';', 'Semicolon'],
  ['\t', 'Tab'],
  [' ', 'Spaces'],
  ['|', 'Bar']
]
const MARKS: [TextOptions['decimal'], string][] = [
  [undefined, 'Detect'],
  ['.', 'Point'],
  [',', 'Comma']
]

const draft = useDraft()

function change(options: TextOptions): void {
  Object.assign(draft.text, options)
  void draft.reread()
}
</script>

<template>
  <SelectField
    :model-value="draft.text.delimiter"
    label="Separator"
    :options="DELIMITERS"
    @update:model-value="change({ delimiter: $event })"
  />
  <SelectField
    :model-value="draft.text.decimal"
    label="Decimal mark"
    :options="MARKS"
    @update:model-value="change({ decimal: $event })"
  />
</template>
