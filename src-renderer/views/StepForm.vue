<script setup lang="ts">
import type { Purpose } from '../../src-core/data/mapping'
import { useItem } from '../results/use-item'
import { useActivity } from '../stores/activity'
import { useNavigation } from '../stores/navigation'
import { STEP_NAMES, useSteps } from '../stores/steps'
import StepFields from './StepFields.vue'

/** `qubit` limits a fit to one of the data set's qubits. */
const props = defineProps<{ dataset: number; purpose: Purpose; qubit?: string; again?: boolean }>()
const item = useItem<'dataset'>(() => props.dataset)
const [steps, navigation, activity] = [useSteps(), useNavigation(), useActivity()]
</script>

<template>
  <form
    class="card toolbar"
    :aria-label="STEP_NAMES[purpose]"
    @submit.prevent="navigation.runAndShow('Starting', () => steps.analyse(dataset, purpose, qubit))"
  >
    <StepFields :purpose="purpose" :data="item?.value" />
    <button
      :class="{ primary: !again }"
      :disabled="
        activity.isBusy || (purpose !== 'calibration' && steps.calibrationsFor(purpose).length === 0)
      "
    >
      {{ STEP_NAMES[purpose] }}{{ again ? ' again' : '' }}
    </button>
  </form>
</template>
