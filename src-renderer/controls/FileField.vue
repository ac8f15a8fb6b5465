<script setup lang="ts">
import { ref, useId, useTemplateRef } from 'vue'
import { filesIn, givenFile } from '../../src-core/analyses/file-setting'
import { messageOf } from '../../src-core/errors'

/** The page reads the files that the user picks, so no path crosses to the main process. */
const props = defineProps<{
  label: string
  help: string
  extensions: string[]
  isBinary?: boolean
  isRepeatable?: boolean
}>()
const model = defineModel<string | null>({ required: true })
const [id, picker, problem] = [useId(), useTemplateRef('picker'), ref('')]

async function take({ target }: Event): Promise<void> {
  const input = target as HTMLInputElement
  try {
    const picked = [...(input.files ?? [])].map(async (file) =>
      givenFile(file.name, new Uint8Array(await file.arrayBuffer()), props.isBinary)
    )
    const kept = props.isRepeatable ? filesIn(model.value) : []
    model.value = JSON.stringify([...kept, ...(await Promise.all(picked))])
    problem.value = ''
  } catch (error) {
    problem.value = messageOf(error)
  }
  input.value = ''
}
</script>

<template>
  <div class="field" :title="help">
    <label :for="id">{{ label }}</label>
    <input
      :id="id"
      ref="picker"
      type="file"
      hidden
      :multiple="isRepeatable"
      :accept="extensions.map((each) => `.${each}`).join()"
      @change="take"
    />
    <div class="row">
      <button
        type="button"
        class="grow truncated"
        :aria-label="`${label}: choose a file`"
        @click="picker?.click()"
      >
        {{
          filesIn(model)
            .map(({ name }) => name)
            .join(', ') || 'Choose a file…'
        }}
      </button>
      <button v-if="model" type="button" class="quiet" :aria-label="`${label}: clear`" @click="model = null">
        ✕
      </button>
    </div>
    <p v-if="problem" role="alert" class="message error small">{{ problem }}</p>
  </div>
</template>
