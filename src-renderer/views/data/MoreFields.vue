<script setup lang="ts">
import { computed, ref, watch } from 'vue'
import type { Preview } from '../../../src-core/importing/preview'
import { useDraft } from '../../stores/draft'
import TextFields from './TextFields.vue'
import { readBlock, readFilter, readIgnored, readPeriod, readRuns, readUnwrap } from './typed-choices'
import TypedField from './TypedField.vue'

// What few files need. It opens by itself when any of it is in use or asked for.

const props = defineProps<{ preview: Preview }>()
const draft = useDraft()
const mapping = computed(() => props.preview.mapping)
const isNeeded = computed(() => {
  const { where, period, runs, ignore, unwrap } = mapping.value
  const isAskedFor = props.preview.problem?.hint?.period !== undefined
  return isAskedFor || where.length > 0 || [period, runs, ignore, unwrap].some(Boolean)
})
const isOpen = ref(false)
watch(isNeeded, (needed) => (isOpen.value ||= needed), { immediate: true })
</script>

<template>
  <details :open="isOpen" @toggle="isOpen = ($event.target as HTMLDetailsElement).open">
    <summary>More</summary>
    <div class="fields">
      <TypedField
        class="wide"
        label="Keep rows where"
        placeholder="e.g. qubit=2; herald<0.3"
        :text="mapping.where.join('; ')"
        :read="readFilter"
      />
      <TypedField
        label="Period (rows)"
        placeholder="none"
        help="For interleaved rows: 2 if they alternate between the states. It adds position and cycle to the table."
        :text="String(mapping.period ?? '')"
        :read="(text) => readPeriod(text, preview.rows)"
      />
      <TypedField
        v-if="mapping.period"
        label="Block (rows)"
        placeholder="none"
        help="The pattern restarts after this many rows."
        :text="String(mapping.block ?? '')"
        :read="(text) => readBlock(text, preview.rows)"
      />
      <TypedField
        label="Runs of rows"
        placeholder="none"
        help="2 if all rows of one state come first, and then those of the other. It adds run to the table."
        :text="String(mapping.runs ?? '')"
        :read="(text) => readRuns(text, preview.rows)"
      />
      <template v-if="mapping.content === 'shots'">
        <TypedField
          label="Ignore value"
          placeholder="e.g. 0, 0"
          help="Shots with exactly this value, or this I and Q, are left out."
          :text="mapping.ignore?.join(', ') ?? ''"
          :read="readIgnored"
        />
        <TypedField
          label="Unwrap by"
          placeholder="none"
          help="The period with which the signal wraps around, such as 65536 for 16-bit integers."
          :text="String(mapping.unwrap ?? '')"
          :read="readUnwrap"
        />
      </template>
      <TextFields v-if="!draft.edited && preview.files[0].format.startsWith('Text')" />
      <slot />
    </div>
  </details>
</template>

<style scoped>
summary {
  width: fit-content;
}
.fields {
  margin-top: 0.4rem;
}
</style>
