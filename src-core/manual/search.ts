import type { Page } from './page'

export interface Hit {
  place: string
  title: string
  /** The page's title, for a section inside it. */
  within: string | null
  excerpt: string
}

const EXCERPT = { before: 25, length: 90 }

export function wordsOf(query: string): string[] {
  return query.toLowerCase().split(/\s+/).filter(Boolean)
}

function excerptOf(text: string, word: string): string {
  const found = text.toLowerCase().indexOf(word)
  const from = found > EXCERPT.before ? text.lastIndexOf(' ', found - EXCERPT.before) + 1 : 0
  const to = text.indexOf(' ', from + EXCERPT.length)
  return `${from > 0 ? '…' : ''}${to < 0 ? text.slice(from) : `${text.slice(from, to)}…`}`
}

/** The sections that hold every word: first those with the words in their title, and then in the manual's order. */
export function search(pages: Page[], query: string): Hit[] {
  const words = wordsOf(query)
  const countIn = (text: string): number => words.filter((word) => text.toLowerCase().includes(word)).length
  if (words.length === 0) return []
  return pages
    .flatMap((page) =>
      page.sections
        .filter(({ title, text }) => countIn(`${title} ${text}`) === words.length)
        .map(({ anchor, title, text }) => ({
          place: anchor ? `${page.name}#${anchor}` : page.name,
          title,
          within: anchor ? page.title : null,
          excerpt: excerptOf(text, words[0])
        }))
    )
    .sort((a, b) => countIn(b.title) - countIn(a.title))
}
