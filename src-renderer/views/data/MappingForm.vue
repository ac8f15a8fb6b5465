<script setup lang="ts">
import { computed } from 'vue'
import type { BinForm } from '../../../src-core/importing/mapping'
import NumberField from '../../controls/NumberField.vue'
import SelectField from '../../controls/SelectField.vue'
import { useDraft } from '../../stores/draft'
import AnalysisFields from '../../analysis/AnalysisFields.vue'
import ArrayFields from './ArrayFields.vue'
import ColumnGroups from './ColumnGroups.vue'
import RareFields from './RareFields.vue'
import RowFields from './RowFields.vue'
import StateFields from './StateFields.vue'
import TextFields from './TextFields.vue'

const BINS: [BinForm, string][] = [
  ['centres', 'Centres'],
  ['edges', 'Edges'],
  ['left', 'Left edges'],
  ['right', 'Right edges'],
  ['bounds', 'Left and right edges']
]

defineProps<{ isMappingOnly?: boolean }>()
const draft = useDraft()
const mapping = computed(() => draft.preview?.mapping)
</script>

<template>
  <form class="card stack" aria-label="Mapping">
    <slot />
    <template v-if="draft.preview && mapping">
      <ArrayFields v-if="!draft.preview.isTable" :preview="draft.preview" />
      <div v-if="draft.purpose !== 'records'" class="pair">
        <SelectField
          :model-value="mapping.content"
          label="Rows are"
          :options="[
            ['shots', 'Shots'],
            ['histogram', 'Bins']
          ]"
          @update:model-value="
            draft.choose({ content: $event, signal: undefined, stateColumns: undefined, bins: undefined })
          "
        />
        <SelectField
          v-if="mapping.content === 'histogram'"
          :model-value="mapping.bins"
          label="Positions are"
          :options="BINS"
          @update:model-value="draft.choose({ bins: $event })"
        />
      </div>
      <ColumnGroups
        v-if="mapping.labels !== 'columns'"
        label="Signal"
        :groups="draft.choices.signal ?? mapping.signal"
        :preview="draft.preview"
        @change="draft.choose({ signal: $event })"
      />
      <NumberField
        v-if="mapping.content === 'histogram'"
        :model-value="mapping.totalShots"
        label="Shots a state, for densities"
        placeholder="from the counts"
        :range="{ min: 1, max: 1e12, whole: true }"
        @update:model-value="draft.choose({ totalShots: $event })"
      />
      <StateFields v-if="draft.purpose !== 'estimation'" :preview="draft.preview" />
      <RowFields :preview="draft.preview" />
      <RareFields :preview="draft.preview" />
    </template>
    <TextFields v-if="draft.failure || draft.preview?.files[0].format.startsWith('Text')" />
    <button v-if="Object.keys(draft.choices).length > 0" type="button" @click="draft.choose({}, false)">
      Back to the guess
    </button>
    <div v-if="draft.preview && !isMappingOnly" class="stack step">
      <AnalysisFields v-model="draft.form" :data="draft.data" :kinds="draft.kinds" />
    </div>
  </form>
</template>

<style scoped>
form,
.step {
  gap: 0.5rem;
}
.step {
  padding-top: 0.6rem;
  border-top: 1px solid var(--line);
}
</style>
