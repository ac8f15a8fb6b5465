<script setup lang="ts">
import { computed, watch } from 'vue'
import { describeIdeal, modelSheet } from '../../../src-core/presentation/sheets/model'
import ItemHeader from '../../results/ItemHeader.vue'
import SheetView from '../../results/SheetView.vue'
import { useItem } from '../../results/use-item'
import { useModels } from '../../stores/models'
import { useNavigation } from '../../stores/navigation'
import ModelControls from './ModelControls.vue'

const [models, navigation] = [useModels(), useNavigation()]
const entry = computed(() => navigation.shownIn('models'))
const item = useItem<'model'>(() => entry.value?.id)
watch(item, (saved) => saved && models.adopt(saved))
if (!entry.value && !models.live) void models.study()

const sheet = computed(() =>
  models.preset ? { ...models.preset.sheet, headline: '' } : models.live && modelSheet(models.live)
)
</script>

<template>
  <div class="stack">
    <ItemHeader v-if="entry" :entry="entry" />
    <div v-else>
      <h1>{{ models.preset?.sheet.headline ?? describeIdeal(models.live?.ideal ?? models.ideal) }}</h1>
      <p class="small">
        {{
          models.preset
            ? "Computed afresh, after D'Anjou and Coish, Phys. Rev. Lett. 113, 230402"
            : "One of the paper's readouts, computed exactly"
        }}
      </p>
    </div>
    <div class="split">
      <ModelControls />
      <SheetView v-if="sheet" :sheet="sheet" />
      <p v-else class="card muted">Computing…</p>
    </div>
  </div>
</template>

<style scoped>
.split {
  grid-template-columns: 16.5rem minmax(0, 1fr);
}
</style>
