<script setup lang="ts">
/** Items to tick, each of which may stand for several. The model has their ids in the order of ticking. */
defineProps<{ label: string; choices: { ids: number[]; label: string; figure: string; depth: number }[] }>()
const chosen = defineModel<number[]>({ required: true })

function set(ids: number[], { target }: Event): void {
  const others = chosen.value.filter((id) => !ids.includes(id))
  chosen.value = (target as HTMLInputElement).checked ? [...others, ...ids] : others
}
</script>

<template>
  <fieldset class="field">
    <legend>{{ label }}</legend>
    <div class="choices">
      <label
        v-for="{ ids, label: name, figure, depth } in choices"
        :key="ids[0]"
        class="check"
        :style="{ paddingLeft: `${1.2 * depth}rem` }"
      >
        <input type="checkbox" :checked="ids.some((id) => chosen.includes(id))" @change="set(ids, $event)" />
        <span class="grow truncated" :title="name">{{ name }}</span>
        <span class="small">{{ figure }}</span>
      </label>
    </div>
  </fieldset>
</template>

<style scoped>
.choices {
  max-height: 42vh;
  padding: 0.2rem 0.6rem;
  overflow-y: auto;
  border: 1px solid var(--line);
  border-radius: var(--radius);
}
</style>
