<script setup lang="ts">
import { computed, useTemplateRef } from 'vue'
import { sketchFigure } from '../../../src-core/project/dataset/sheet'
import { useChart } from '../../figures/use-chart'
import { useActivity } from '../../stores/activity'
import { useDraft } from '../../stores/draft'
import type { Contrasted } from './contrast-offers'

/** The readings all give the same picture. */
const props = defineProps<{ readings: Contrasted[]; isLikeliest: boolean }>()
const [draft, activity] = [useDraft(), useActivity()]
const figure = computed(() => sketchFigure(props.readings[0].offer.picture))
const { isWaiting } = useChart(useTemplateRef('canvas'), () => figure.value)
</script>

<template>
  <li class="card">
    <div class="plot" :aria-busy="isWaiting">
      <canvas ref="canvas" role="img" :aria-label="`${figure.title} of this reading`" />
    </div>
    <fieldset
      v-for="({ offer, heading, rest }, i) in readings"
      :key="i"
      :aria-label="heading"
      :disabled="activity.isBusy || draft.isUpdating"
    >
      <h3>{{ heading }}</h3>
      <p v-if="rest.length > 0" class="small">{{ rest.join(' ') }}</p>
      <p v-if="offer.doubts.length > 0" class="message warning small">{{ offer.doubts[0] }}</p>
      <div class="row">
        <button type="button" :class="{ primary: isLikeliest && i === 0 }" @click="draft.take(offer)">
          Read it this way
        </button>
        <button
          type="button"
          class="quiet"
          title="Show this reading in the table first"
          @click="draft.replaceChoices(offer.choices)"
        >
          Adjust
        </button>
      </div>
    </fieldset>
  </li>
</template>

<style scoped>
li,
fieldset {
  display: flex;
  flex-direction: column;
  gap: 0.4rem;
  overflow-wrap: anywhere;
}
fieldset + fieldset {
  padding-top: 0.4rem;
  border-top: 1px solid var(--line);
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
