<script setup lang="ts">
import { computed, ref, shallowRef, useTemplateRef } from 'vue'
import type { Figure } from '../../src-core/presentation/figure'
import { call } from '../api'
import { useActivity } from '../stores/activity'
import ExportDialog from './ExportDialog.vue'
import { useChart } from './use-chart'

const HOW_TO_ZOOM =
  'Drag or Ctrl+wheel to zoom, Shift+drag to pan, double-click to reset. With the keyboard: +, −, the arrows and 0.'

const props = defineProps<{ figure: Figure }>()
const activity = useActivity()
const isFlipped = ref(false)
const exported = shallowRef<Figure | null>(null)

const canBeLog = computed(
  () =>
    props.figure.y.log ||
    props.figure.series.every(
      ({ mark, points }) =>
        !['dots', 'area', 'contour', 'bars', 'cells'].includes(mark) && points.every(({ y }) => y >= 0)
    )
)
const shown = computed((): Figure => {
  const { label, log } = props.figure.y
  return isFlipped.value && canBeLog.value ? { ...props.figure, y: { label, log: !log } } : props.figure
})
const { isZoomed, isWaiting, reset, onKey, asShown } = useChart(useTemplateRef('canvas'), () => shown.value)

function copy(): Promise<void> {
  return activity.attempt(async () => {
    const png = (await call('figurePng', { figure: asShown() })) as Uint8Array<ArrayBuffer>
    await navigator.clipboard.write([
      new ClipboardItem({ 'image/png': new Blob([png], { type: 'image/png' }) })
    ])
    activity.inform(`Copied ${props.figure.title} to the clipboard.`)
  })
}
</script>

<template>
  <figure class="card" :aria-label="figure.title">
    <div class="row tools">
      <h2 class="grow truncated" :title="HOW_TO_ZOOM">{{ figure.title }}</h2>
      <button v-if="isZoomed" type="button" class="quiet" @click="reset">Reset</button>
      <button
        type="button"
        class="quiet"
        :title="canBeLog ? 'Logarithmic vertical axis' : 'Values of both signs have no logarithmic axis'"
        :disabled="!canBeLog"
        :aria-pressed="shown.y.log ?? false"
        @click="isFlipped = !isFlipped"
      >
        Log
      </button>
      <button type="button" class="quiet" @click="copy">Copy</button>
      <button type="button" class="quiet" :disabled="activity.isBusy" @click="exported = asShown()">
        Export…
      </button>
    </div>
    <div class="plot" :aria-busy="isWaiting">
      <canvas
        ref="canvas"
        role="img"
        tabindex="0"
        :aria-label="`${figure.y.label} against ${figure.x.label}`"
        :aria-description="HOW_TO_ZOOM"
        @keydown="onKey"
        @dblclick="reset"
      />
    </div>
    <ExportDialog v-if="exported" :figure="exported" @close="exported = null" />
    <figcaption class="small">{{ figure.caption }}</figcaption>
  </figure>
</template>

<style scoped>
.tools {
  gap: 0.1rem;
  margin: -0.2rem -0.4rem 0 0;
}
.plot {
  position: relative;
  /* A canvas of fractional size is resampled, which blurs its text. */
  width: round(down, 100%, 1px);
  height: round(var(--plot-height, clamp(19rem, 42vh, 56rem)), 1px);
}
canvas {
  position: absolute;
  cursor: crosshair;
}
figcaption {
  margin-top: 0.3rem;
}
</style>
