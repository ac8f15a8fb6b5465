import { createPinia } from 'pinia'
import { createApp } from 'vue'
import { messageOf } from '../src-core/errors'
import { FONT_FAMILY } from '../src-core/presentation/chart/theme'
import App from './App.vue'
import { warmUpCharts } from './figures/warm-up'
import { useActivity } from './stores/activity'
import { connectToSystem } from './system'
import './styles/base.css'
import './styles/controls.css'
import './styles/layout.css'

const app = createApp(App).use(createPinia())
app.config.errorHandler = (error) => {
  console.error(error)
  useActivity().fail(`Something went wrong in the window (${messageOf(error)}). Your project is saved.`)
}
// A canvas does not redraw when its font arrives.
await Promise.all([connectToSystem(), document.fonts.load(`12px "${FONT_FAMILY}"`)])
app.mount('#app')
warmUpCharts()
