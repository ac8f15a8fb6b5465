<script setup lang="ts">
import { onUnmounted, ref, watch } from 'vue'
import { messageOf } from '../../../src-core/errors'
import type { MappingChoices } from '../../../src-core/importing/mapping'
import TextField from '../../controls/TextField.vue'
import { useDraft } from '../../stores/draft'

// A choice that is typed. Text that cannot be used stays in the field with the reason, and the reading stays as it was.

const props = defineProps<{ label: string; text: string; read: (text: string) => MappingChoices }>()
const draft = useDraft()
const refused = ref<{ text: string; problem: string } | null>(null)

async function commit(text: string): Promise<void> {
  try {
    await draft.chooseIfUsable(props.read(text.trim()))
    refused.value = null
  } catch (error) {
    refused.value = { text, problem: messageOf(error) }
  }
}

watch(refused, (now) => draft.mistyped[now ? 'add' : 'delete'](props.label), { flush: 'sync' })
watch(
  () => draft.mistyped.has(props.label),
  (isMistyped) => isMistyped || (refused.value = null)
)
onUnmounted(() => draft.mistyped.delete(props.label))
</script>

<template>
  <TextField
    :model-value="refused?.text ?? text"
    :label="label"
    :problem="refused?.problem"
    @update:model-value="commit"
    @keydown.enter.prevent="($event.target as HTMLElement).blur()"
  />
</template>
