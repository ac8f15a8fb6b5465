<script setup lang="ts">
import { ANALYSES } from '../../src-core/analyses'
import SelectField from '../controls/SelectField.vue'
import CalibrationChoice from './CalibrationChoice.vue'
import { newForm, shownSettings, type Form, type FormData } from './form'
import SettingField from './SettingField.vue'

/** The form of any analysis, built from what it declares. `kinds` are the analyses to choose from. */
defineProps<{ data?: FormData; kinds?: string[]; hasFixedInputs?: boolean }>()
const form = defineModel<Form>({ required: true })
</script>

<template>
  <SelectField
    v-if="kinds && kinds.length > 1"
    :model-value="form.kind"
    label="Analysis"
    :options="kinds.map((kind) => [kind, ANALYSES[kind].title])"
    @update:model-value="form = { ...newForm($event), calibrations: form.calibrations }"
  />
  <CalibrationChoice
    v-if="ANALYSES[form.kind].calibrations && !data?.mapping.calibrationPoints && !hasFixedInputs"
    :form="form"
    :data="data"
    @change="form = { ...form, calibrations: $event, hasNone: $event.length === 0 }"
  />
  <SettingField
    v-for="[key, setting] in shownSettings(form, data)"
    :key="`${form.kind} ${key}`"
    :model-value="form.entered[key]"
    :setting="setting"
    :has-slider="ANALYSES[form.kind].follows === 'controls'"
    @update:model-value="form = { ...form, entered: { ...form.entered, [key]: $event } }"
  />
</template>
