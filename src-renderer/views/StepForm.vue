<script setup lang="ts">
import { ref } from 'vue'
import type { Purpose } from '../../src-core/importing/mapping'
import type { Item } from '../../src-core/project/items'
import { useItem } from '../results/use-item'
import { useActivity } from '../stores/activity'
import { useNavigation } from '../stores/navigation'
import { STEP_NAMES, stepSettings, useSteps } from '../stores/steps'
import StepFields from './StepFields.vue'

/** The form starts from the settings of `result`, and a refit keeps to its qubit. */
const props = defineProps<{ dataset: number; purpose: Purpose; result?: Item; again?: boolean }>()
const item = useItem<'dataset'>(() => props.dataset)
const settings = ref(stepSettings(props.result))
const [steps, navigation, activity] = [useSteps(), useNavigation(), useActivity()]

function submit(): Promise<void> {
  const { dataset, purpose, result } = props
  return navigation.runAndShow('Starting', () =>
    steps.analyse(dataset, purpose, settings.value, result?.qubit ?? undefined)
  )
}
</script>

<template>
  <form class="card toolbar" :aria-label="STEP_NAMES[purpose]" @submit.prevent="submit">
    <StepFields v-model="settings" :purpose="purpose" :data="item?.value" />
    <button :class="{ primary: !again }" :disabled="activity.isBusy || !steps.canRun(purpose, settings)">
      {{ STEP_NAMES[purpose] }}{{ again ? ' again' : '' }}
    </button>
  </form>
</template>
