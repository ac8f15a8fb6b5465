import { pageOf, type Page } from '../../src-core/manual/page'
import { PAGE_NAMES } from '../../src-core/manual/places'

// The manual is docs/ itself, built into a chunk that loads when help is first asked for.

function byPathInDocs(files: Record<string, string>): Record<string, string> {
  return Object.fromEntries(Object.entries(files).map(([path, value]) => [path.split('/docs/')[1], value]))
}

const sources = byPathInDocs(
  import.meta.glob<string>(['../../docs/*.md', '!**/architecture.md'], {
    query: '?raw',
    import: 'default',
    eager: true
  })
)
const pictures = byPathInDocs(
  import.meta.glob<string>('../../docs/pictures/*.png', { query: '?url', import: 'default', eager: true })
)

export const PAGES: Record<string, Page> = Object.fromEntries(
  PAGE_NAMES.map((name) => [name, pageOf(name, sources[name], pictures)])
)
