<script setup lang="ts">
import { computed } from 'vue'
import type { Entered, Setting } from '../../src-core/analyses/settings'
import CheckField from '../controls/CheckField.vue'
import FileField from '../controls/FileField.vue'
import NumberField from '../controls/NumberField.vue'
import SelectField from '../controls/SelectField.vue'
import SliderField from '../controls/SliderField.vue'
import TextField from '../controls/TextField.vue'
import { problemWith } from './form'

const props = defineProps<{ setting: Setting; hasSlider?: boolean }>()
const model = defineModel<Entered | undefined>({ required: true })
const control = computed(() => props.setting.control)
const named = computed(() => ({ label: props.setting.label, help: props.setting.help }))
</script>

<template>
  <CheckField
    v-if="control.type === 'flag'"
    v-bind="named"
    :model-value="model === true"
    @update:model-value="model = $event"
  />
  <SelectField
    v-else-if="control.type === 'choice'"
    v-model="model"
    :label="setting.label"
    :help="`${setting.help} ${control.choices[String(model)]}`"
    :options="
      Object.keys(control.choices).map((name) => [
        name,
        (control.type === 'choice' && control.labels?.[name]) || name
      ])
    "
  />
  <TextField
    v-else-if="control.type === 'text'"
    v-bind="named"
    :model-value="String(model ?? '')"
    :placeholder="setting.placeholder"
    :problem="problemWith(setting, model)"
    @update:model-value="model = $event.trim() || null"
  />
  <FileField
    v-else-if="control.type === 'file'"
    v-bind="named"
    :extensions="control.extensions"
    :is-binary="control.isBinary"
    :is-repeatable="control.isRepeatable"
    :model-value="typeof model === 'string' ? model : null"
    @update:model-value="model = $event"
  />
  <SliderField
    v-else-if="hasSlider && control.slider"
    v-bind="{ ...named, ...control.slider }"
    :model-value="Number(model)"
    :range="control.range"
    @update:model-value="model = $event"
  />
  <NumberField
    v-else
    v-bind="named"
    :model-value="typeof model === 'number' ? model : null"
    :range="control.range"
    :placeholder="setting.placeholder"
    @update:model-value="model = $event"
  />
</template>
