<script setup lang="ts">
import { EXAMPLES } from '../../src-core/project/examples'
import iconUrl from '../../resources/icon.svg'
import { call } from '../api'
import { formatDate } from '../dates'
import { useActivity } from '../stores/activity'
import { useFiles } from '../stores/files'
import { useProject } from '../stores/project'

const [files, project, activity] = [useFiles(), useProject(), useActivity()]
</script>

<template>
  <fieldset class="stack start" :disabled="activity.isBusy">
    <div class="row title">
      <img :src="iconUrl" alt="" />
      <div>
        <h1>Softshot</h1>
        <p class="muted">
          See what soft decoding gains over thresholding your qubit readout, and then collect it.
        </p>
      </div>
    </div>

    <div v-for="(changed, index) in project.state.recoverable" :key="changed" class="message warning row">
      <p class="grow">Untitled work from {{ formatDate(changed) }} was kept for you.</p>
      <button type="button" @click="files.receive(() => call('recover', { index }))">Recover</button>
      <button type="button" class="quiet" @click="activity.attempt(() => call('discard', { index }))">
        Discard
      </button>
    </div>

    <section class="drop">
      <h2>Drop your shots or histograms here</h2>
      <p class="muted">
        CSV and other text, NumPy, HDF5, NetCDF, MATLAB, JSON or Excel. You can also paste cells.
      </p>
      <div class="row">
        <button type="button" class="primary" @click="files.choose()">Choose files…</button>
        <button type="button" @click="files.openProject">Open a project…</button>
      </div>
    </section>

    <template v-if="project.state.recents.length > 0">
      <h2>Recent projects</h2>
      <ul class="tiles">
        <li v-for="({ name, folder }, index) in project.state.recents" :key="folder + name">
          <button type="button" :title="folder" @click="files.receive(() => call('openRecent', { index }))">
            <b class="truncated">{{ name }}</b>
            <span class="small truncated">{{ folder }}</span>
          </button>
        </li>
      </ul>
    </template>

    <h2>Simulated examples</h2>
    <ul class="tiles">
      <li v-for="({ title, summary }, name) in EXAMPLES" :key="name">
        <button type="button" @click="files.openExample(name)">
          <b>{{ title }}</b>
          <span class="small truncated">{{ summary }}</span>
        </button>
      </li>
    </ul>
  </fieldset>
</template>

<style scoped>
.start {
  max-width: 62rem;
  margin: 2vh auto 0;
}
.title {
  gap: 1rem;
  margin-bottom: 0.5rem;
}
img {
  width: 3.6rem;
}
h1 {
  font-size: 1.6rem;
}
.start > h2 {
  margin-top: 0.75rem;
}
.drop {
  display: grid;
  gap: 0.7rem;
  justify-items: center;
  padding: clamp(2rem, 8vh, 6rem) 1rem;
  text-align: center;
  background: var(--card);
  border: 1.5px dashed var(--edge);
  border-radius: 0.7rem;
}
.drop h2 {
  font-size: 1.2rem;
}
.tiles {
  display: grid;
  grid-template-columns: repeat(3, minmax(0, 1fr));
  gap: 0.6rem;
}
.tiles button {
  display: grid;
  grid-template-columns: minmax(0, 1fr);
  width: 100%;
  padding: 0.65rem 0.9rem;
  text-align: left;
  border-color: var(--line);
}
b {
  font-weight: 600;
}
</style>
