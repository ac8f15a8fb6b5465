<script setup lang="ts">
import { computed } from 'vue'
import { RANGES } from '../../../src-core/limits'
import { PRESET_NAMES, PRESET_TITLES, type PresetName } from '../../../src-core/paper/preset-names'
import { HELP } from '../../../src-core/presentation/glossary'
import { powerOfTen } from '../../../src-core/numbers'
import CheckField from '../../controls/CheckField.vue'
import SelectField from '../../controls/SelectField.vue'
import SliderField from '../../controls/SliderField.vue'
import { useActivity } from '../../stores/activity'
import { useModels } from '../../stores/models'
import { useProject } from '../../stores/project'

const [models, project, activity] = [useModels(), useProject(), useActivity()]
const PRESETS: [PresetName | null, string][] = [
  [null, 'None: follow the sliders'],
  ...PRESET_NAMES.map((name): [PresetName, string] => [name, PRESET_TITLES[name]])
]
const overlays = computed((): [number | null, string][] => [
  [null, 'None'],
  ...project.ofKinds('calibration').map(({ id, name }): [number, string] => [id, name])
])

function change<T extends object>(target: T, values: Partial<T>): void {
  Object.assign(target, values)
  void models.follow()
}
</script>

<template>
  <form class="card stack" aria-label="Model" @submit.prevent>
    <SelectField
      :model-value="models.preset?.name ?? null"
      label="Figure from the paper"
      :options="PRESETS"
      @update:model-value="$event ? models.showPreset($event) : models.follow()"
    />
    <SelectField
      :model-value="models.ideal.kind"
      label="Readout"
      :options="[
        ['gaussian', 'Gaussian'],
        ['peak', 'Peak signal']
      ]"
      @update:model-value="change(models.ideal, { kind: $event })"
    />
    <SliderField
      :model-value="models.ideal.snr"
      label="Signal-to-noise r"
      :help="HELP.snr"
      :range="RANGES.snr"
      :span="[0.1, 100]"
      @update:model-value="change(models.ideal, { snr: $event })"
    />
    <template v-if="models.ideal.kind === 'peak'">
      <SliderField
        :model-value="models.ideal.pulseRatio"
        label="Pulse ratio"
        :help="HELP.pulseRatio"
        :range="RANGES.pulseRatio"
        :span="[0.1, 100]"
        @update:model-value="change(models.ideal, { pulseRatio: $event })"
      />
      <CheckField
        :model-value="models.ideal.fractionalBins"
        label="Fractional bins"
        :help="HELP.fractionalBins"
        @update:model-value="change(models.ideal, { fractionalBins: $event })"
      />
    </template>
    <SliderField
      :model-value="models.settings.encodingError"
      label="Encoding error η"
      :help="HELP.encodingError"
      :range="RANGES.encodingError"
      :span="[0, 0.2]"
      :step="0.001"
      @update:model-value="change(models.settings, { encodingError: $event })"
    />
    <SliderField
      :model-value="models.settings.maxQubits"
      label="Largest N"
      :help="HELP.qubits"
      :range="RANGES.maxQubits"
      :span="[1, 40]"
      :step="1"
      @update:model-value="change(models.settings, { maxQubits: $event })"
    />
    <SliderField
      :model-value="models.settings.target"
      label="Target error"
      :help="HELP.target"
      :range="RANGES.target"
      :span="[1e-12, 0.1]"
      @update:model-value="change(models.settings, { target: $event })"
    />
    <SliderField
      :model-value="models.settings.s0"
      label="True ⟨σz⟩, s₀"
      :help="HELP.s0"
      :range="RANGES.s0"
      :span="[-0.95, 0.95]"
      :step="0.05"
      @update:model-value="change(models.settings, { s0: $event })"
    />
    <SelectField
      v-if="overlays.length > 1"
      :model-value="models.overlay"
      label="Overlay a calibration"
      :options="overlays"
      @update:model-value="change(models, { overlay: $event })"
    />
    <SelectField
      v-model="models.trials"
      label="Records to simulate"
      :options="[5, 6, 7, 8, 9].map((power) => [10 ** power, powerOfTen(power)])"
    />
    <div class="pair">
      <button
        type="button"
        class="primary"
        title="Lay Monte Carlo points over the curves, and save the run"
        :disabled="activity.isBusy"
        @click="models.save(true)"
      >
        Simulate
      </button>
      <button type="button" :disabled="activity.isBusy" @click="models.save(false)">Save run</button>
    </div>
  </form>
</template>

<style scoped>
form {
  gap: 0.5rem;
}
</style>
