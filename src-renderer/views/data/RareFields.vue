<script setup lang="ts">
import { computed } from 'vue'
import type { Mapping } from '../../../src-core/importing/mapping'
import type { Preview } from '../../../src-core/importing/preview'
import NumberField from '../../controls/NumberField.vue'
import SelectField from '../../controls/SelectField.vue'
import TextField from '../../controls/TextField.vue'
import { useDraft } from '../../stores/draft'
import { keyOptions } from './key-options'
import TraceFields from './TraceFields.vue'

const FORMS: [NonNullable<Mapping['polar']> | null, string][] = [
  [null, 'As they are'],
  ['rad', 'Magnitude and phase (rad)'],
  ['deg', 'Magnitude and phase (°)']
]

const props = defineProps<{ preview: Preview }>()
const draft = useDraft()
const mapping = computed(() => props.preview.mapping)
const isUsed = computed(() => {
  const { runs, timeAxis, polar, ignore, unwrap, by, herald } = mapping.value
  return [runs, timeAxis, polar, ignore, unwrap, herald, draft.purpose === 'calibration' ? by : null].some(
    (value) => value != null
  )
})
const columns = computed(() => keyOptions(props.preview))

function setHerald(text: string): Promise<void> {
  const groups = text.split(';').filter((group) => group.trim())
  const herald = groups.map((group) =>
    group
      .split(',')
      .slice(0, 2)
      .map((name) => name.trim())
  )
  return draft.choose({ herald: herald.length > 0 ? herald : undefined })
}

function setIgnored(text: string): Promise<void> {
  const values = text
    .split(',')
    .filter((part) => part.trim())
    .map(Number)
  return draft.choose({
    ignore: values.length > 0 && values.length <= 2 && values.every(Number.isFinite) ? values : undefined
  })
}

/** Traces have other columns, so every choice about those is dropped. */
function setTimeAxis(timeAxis: number | null): Promise<void> {
  const { arrays, fileStates } = draft.choices
  return draft.choose({ arrays, fileStates, timeAxis: timeAxis ?? undefined }, false)
}
</script>

<template>
  <details :open="isUsed">
    <summary>More layouts</summary>
    <div class="stack">
      <SelectField
        v-if="draft.purpose === 'calibration'"
        :model-value="mapping.by"
        label="Swept setting"
        help="Each value of this column gets a calibration of its own."
        :options="columns"
        @update:model-value="draft.choose({ by: $event })"
      />
      <TextField
        v-if="draft.purpose !== 'records'"
        :model-value="mapping.herald?.map((group) => group.join(', ')).join('; ') ?? ''"
        label="Herald columns"
        placeholder="e.g. I_pre, Q_pre"
        help="A readout before the preparation. Shots are kept if it says ground. Separate several qubits by semicolons."
        @update:model-value="setHerald"
      />
      <div class="pair">
        <NumberField
          :model-value="mapping.timeAxis ?? null"
          label="Time axis"
          placeholder="none"
          help="For traces: the array axis along which time runs. In a table, 1 means that each row is a trace."
          :range="{ min: 0, max: 31, whole: true }"
          @update:model-value="setTimeAxis"
        />
        <NumberField
          :model-value="mapping.runs ?? null"
          label="Runs of rows"
          placeholder="none"
          help="2 if all rows of − come first and then those of +. It adds the column run."
          :range="{ min: 2, max: 1e6, whole: true }"
          @update:model-value="
            draft.choose({
              runs: $event ?? undefined,
              labels: undefined,
              stateColumn: undefined,
              stateValues: undefined
            })
          "
        />
      </div>
      <TraceFields v-if="mapping.timeAxis !== undefined" :mapping="mapping" />
      <SelectField
        :model-value="mapping.polar ?? null"
        label="Two signal columns are"
        :options="FORMS"
        @update:model-value="draft.choose({ polar: $event ?? undefined })"
      />
      <div class="pair">
        <TextField
          :model-value="mapping.ignore?.join(', ') ?? ''"
          label="Ignore value"
          placeholder="e.g. 0, 0"
          help="Shots with exactly this value, or this I and Q, are left out."
          @update:model-value="setIgnored"
        />
        <NumberField
          :model-value="mapping.unwrap ?? null"
          label="Unwrap by"
          placeholder="none"
          help="The period with which the signal wraps around, such as 65536 for 16-bit integers."
          :range="{ min: 1e-30, max: 1e30 }"
          @update:model-value="draft.choose({ unwrap: $event ?? undefined })"
        />
      </div>
    </div>
  </details>
</template>

<style scoped>
summary {
  font-size: 0.9rem;
}
.stack {
  gap: 0.5rem;
  margin-top: 0.5rem;
}
</style>
