<script setup lang="ts">
import { computed, ref } from 'vue'
import type { Purpose } from '../../src-core/importing/mapping'
import type { Item } from '../../src-core/project/items'
import KeepButton from '../results/KeepButton.vue'
import { useItem } from '../results/use-item'
import { useActivity } from '../stores/activity'
import { useNavigation } from '../stores/navigation'
import { STEP_NAMES, stepSettings, useSteps, type Use } from '../stores/steps'
import StepFields from './StepFields.vue'

/** The form starts from the settings of `result`, and a refit keeps to its qubit. */
const props = defineProps<{ dataset: number; purpose: Purpose; result?: Item; again?: boolean }>()
const item = useItem<'dataset'>(() => props.dataset)
const settings = ref(stepSettings(props.result))
const [steps, navigation, activity] = [useSteps(), useNavigation(), useActivity()]
const use = computed((): Use => {
  const { joint, calibrationPoints } = item.value?.value.mapping ?? {}
  return { purpose: props.purpose, joint, calibrationPoints }
})

function submit(): Promise<void> {
  const { dataset, result } = props
  return navigation.runAndShow('Starting', () => steps.analyse(dataset, use.value, settings.value, result))
}
</script>

<template>
  <form class="card toolbar" :aria-label="STEP_NAMES[purpose]" @submit.prevent="submit">
    <StepFields v-if="item" v-model="settings" :use="use" :data="item.value" />
    <button :class="{ primary: !again }" :disabled="activity.isBusy || !item || !steps.canRun(use, settings)">
      {{ STEP_NAMES[purpose] }}{{ again ? ' again' : '' }}
    </button>
    <KeepButton v-if="result && purpose !== 'calibration'" :id="result.id" />
  </form>
</template>
