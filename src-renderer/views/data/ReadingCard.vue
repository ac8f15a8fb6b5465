<script setup lang="ts">
import { computed, useTemplateRef } from 'vue'
import type { Offer } from '../../../src-core/importing/offers'
import { sketchFigure } from '../../../src-core/project/dataset/sheet'
import { useChart } from '../../figures/use-chart'
import { useActivity } from '../../stores/activity'
import { useDraft } from '../../stores/draft'

const props = defineProps<{ offer: Offer; isLikeliest: boolean }>()
const emit = defineEmits<{ adjust: [] }>()
const [draft, activity] = [useDraft(), useActivity()]
const figure = computed(() => sketchFigure(props.offer.picture))
const sentences = computed(() => props.offer.description.split(/(?<=\.) (?=[A-Z−])/))
const isBusy = computed(() => activity.isBusy || draft.isUpdating)
const { isWaiting } = useChart(useTemplateRef('canvas'), () => figure.value)
</script>

<template>
  <li class="card">
    <div class="plot" :aria-busy="isWaiting">
      <canvas ref="canvas" role="img" :aria-label="`${figure.title} of this reading`" />
    </div>
    <p>
      <strong>{{ sentences[0] }}</strong> {{ sentences.slice(1).join(' ') }}
    </p>
    <p v-for="doubt in offer.doubts.slice(0, 1)" :key="doubt" class="message warning small">{{ doubt }}</p>
    <div class="row">
      <button
        type="button"
        :class="{ primary: isLikeliest }"
        :disabled="isBusy || !draft.canRun(offer.choices)"
        @click="draft.finish(offer.choices)"
      >
        {{ draft.action }} this way
      </button>
      <button
        type="button"
        class="quiet"
        title="Show this reading in full, with its settings"
        :disabled="isBusy"
        @click="emit('adjust')"
      >
        Adjust
      </button>
    </div>
  </li>
</template>

<style scoped>
li {
  display: flex;
  flex-direction: column;
  gap: 0.5rem;
  overflow-wrap: anywhere;
}
.row {
  margin-top: auto;
}
.plot {
  position: relative;
  width: round(down, 100%, 1px);
  height: round(clamp(13rem, 30vh, 34rem), 1px);
}
canvas {
  position: absolute;
}
</style>
