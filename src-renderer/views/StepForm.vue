<script setup lang="ts">
import type { Purpose } from '../../src-core/data/mapping'
import { useActivity } from '../stores/activity'
import { useNavigation } from '../stores/navigation'
import { STEP_NAMES, useSteps } from '../stores/steps'
import StepFields from './StepFields.vue'

defineProps<{ dataset: number; purpose: Purpose; width?: number; again?: boolean }>()
const [steps, navigation, activity] = [useSteps(), useNavigation(), useActivity()]
</script>

<template>
  <form
    class="card toolbar"
    :aria-label="STEP_NAMES[purpose]"
    @submit.prevent="navigation.runAndShow('Starting', () => steps.analyse(dataset, purpose))"
  >
    <StepFields :purpose="purpose" :width="width" />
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
