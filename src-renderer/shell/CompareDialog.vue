<script setup lang="ts">
import { ref } from 'vue'
import { MOST_SIDES } from '../../src-core/limits'
import { call } from '../api'
import ModalForm from '../controls/ModalForm.vue'
import { useNavigation } from '../stores/navigation'
import { useProject } from '../stores/project'
import ItemChoice from './ItemChoice.vue'

defineEmits<{ close: [] }>()
const [project, navigation] = [useProject(), useNavigation()]
const choices = project
  .ofKinds('calibration')
  .map(({ id, name, glance }) => ({ ids: [id], label: name, figure: glance?.figure ?? '', depth: 0 }))
const chosen = ref(choices.length === 2 ? choices.flatMap(({ ids }) => ids) : [])

function compare(): Promise<void> {
  return navigation.runAndShow('Comparing', () => call('compareCalibrations', { calibrations: chosen.value }))
}
</script>

<template>
  <ModalForm
    label="Compare calibrations"
    action="Compare"
    :can-submit="chosen.length > 1 && chosen.length <= MOST_SIDES"
    @submit="compare"
    @close="$emit('close')"
  >
    <ItemChoice
      v-model="chosen"
      :label="`Tick two to ${MOST_SIDES}. The first that you tick is the reference.`"
      :choices="choices"
    />
  </ModalForm>
</template>
