<script setup lang="ts">
import { computed, ref, watch } from 'vue'
import { DEFAULT_COMPARE } from '../../src-core/comparison/comparison'
import { RANGES } from '../../src-core/limits'
import { HELP, MODEL_HELP } from '../../src-core/presentation/glossary'
import { comparisonSheet } from '../../src-core/presentation/sheets/comparison'
import { call, latestOnly } from '../api'
import NumberField from '../controls/NumberField.vue'
import ItemHeader from '../results/ItemHeader.vue'
import KeepButton from '../results/KeepButton.vue'
import SheetView from '../results/SheetView.vue'
import { useItem } from '../results/use-item'
import EmptyState from '../shell/EmptyState.vue'
import { useActivity } from '../stores/activity'
import { useFiles } from '../stores/files'
import { useNavigation } from '../stores/navigation'
import { useProject } from '../stores/project'
import SummaryPanel from './SummaryPanel.vue'

const [navigation, activity, files, project] = [useNavigation(), useActivity(), useFiles(), useProject()]
const calibration = computed(() => navigation.shownIn('calibration'))
const entry = computed(() => navigation.shownIn('compare'))
const item = useItem<'comparison'>(() => (entry.value?.kind === 'comparison' ? entry.value.id : undefined))

const settings = ref({ ...DEFAULT_COMPARE })
const trials = ref<number | null>(null)
const overlaid = ref<string[]>([])
let updated: number | undefined
const sheet = computed(() => item.value && comparisonSheet(item.value.value, overlaid.value))

watch(item, (loaded) => {
  // What is typed while an update runs must survive it.
  const isOwn = loaded && loaded.id === updated
  updated = undefined
  if (isOwn) return
  settings.value = { ...(loaded?.value.settings ?? DEFAULT_COMPARE) }
  trials.value = loaded?.value.trials ?? null
})

function exportCut(id: number): Promise<void> {
  return activity.run('Exporting', () => call('exportBestCut', { id }))
}

function compare(id: number, replaces?: number): Promise<void> {
  const input = { calibration: id, settings: settings.value, trials: trials.value, replaces }
  return navigation.runAndShow('Comparing', async () => (updated = await call('compare', input)))
}

const update = latestOnly(async () => {
  if (entry.value) await compare(entry.value.inputs[0], project.replaceable(entry.value.id))
})

function onChange({ target }: Event): void {
  const input = target as HTMLInputElement
  if (input.type === 'number' && input.validity.valid) void update()
}
</script>

<template>
  <SummaryPanel v-if="entry && entry.kind !== 'comparison'" :entry="entry" />
  <div v-else-if="entry" class="stack">
    <ItemHeader :entry="entry">
      <button
        v-if="item?.value.bestCut"
        type="button"
        :title="HELP.bestCut"
        :disabled="activity.isBusy"
        @click="exportCut(entry.id)"
      >
        Export best cut…
      </button>
    </ItemHeader>
    <SheetView v-if="item && sheet" :sheet="sheet">
      <form class="card toolbar" aria-label="Comparison settings" @change="onChange" @submit.prevent>
        <NumberField
          v-model="settings.target"
          label="Target error"
          :range="RANGES.target"
          :help="HELP.target"
        />
        <NumberField
          v-model="settings.encodingError"
          label="Encoding error η"
          :range="RANGES.encodingError"
          :help="HELP.encodingError"
        />
        <NumberField
          v-model="settings.maxQubits"
          label="Largest N"
          :range="RANGES.maxQubits"
          :help="HELP.qubits"
        />
        <NumberField v-model="settings.s0" label="True ⟨σz⟩" :range="RANGES.s0" :help="HELP.s0" />
        <NumberField
          v-model="trials"
          label="Monte Carlo trials"
          :range="RANGES.trials"
          placeholder="none"
          help="Also simulate this many records, as a check."
        />
        <KeepButton :id="entry.id" />
        <fieldset v-if="item.value.otherModels.length > 0" class="field">
          <legend>Overlay single models</legend>
          <div class="toolbar">
            <label
              v-for="{ model } in item.value.otherModels"
              :key="model"
              class="check"
              :title="MODEL_HELP[model]"
              ><input v-model="overlaid" type="checkbox" :value="model" />{{ model }}</label
            >
          </div>
        </fieldset>
      </form>
    </SheetView>
  </div>
  <EmptyState
    v-else-if="calibration"
    title="Not compared yet"
    :text="`See what soft decoding gains with the calibration ${calibration.name}.`"
  >
    <button type="button" class="primary" :disabled="activity.isBusy" @click="compare(calibration.id)">
      Compare the decoders
    </button>
  </EmptyState>
  <EmptyState
    v-else
    title="Nothing to compare yet"
    text="Import shots prepared in each state, and this view says how many qubits and shots soft decoding would save you."
  >
    <button type="button" class="primary" @click="files.choose()">Choose files…</button>
    <button type="button" @click="files.openExample('transmon')">Try a simulated example</button>
  </EmptyState>
</template>
