import { Marked, type Token, type Tokens } from 'marked'
import { Html, markup } from '../presentation/html'
import { anchorOf, PAGE_NAMES } from './places'

export interface Section {
  /** Empty for the page's opening. */
  anchor: string
  title: string
  depth: number
  text: string
}

export interface Page {
  name: string
  title: string
  html: string
  sections: Section[]
  /** As written, of links and of pictures. */
  links: string[]
}

function plainText(token: Token): string {
  const joined = (tokens: Token[]): string => tokens.map(plainText).join('')
  if (token.type === 'list') return (token as Tokens.List).items.map(plainText).join(' ')
  if (token.type === 'table') {
    const { header, rows } = token as Tokens.Table
    return [header, ...rows].map((row) => row.map(({ tokens }) => joined(tokens)).join(' · ')).join('. ')
  }
  if ('tokens' in token && token.tokens) return joined(token.tokens)
  return 'text' in token ? token.text : ' '
}

/** One Markdown page of docs/. `pictures` gives the address of each picture by its path there. */
export function pageOf(name: string, source: string, pictures: Record<string, string>): Page {
  const links: string[] = []
  const anchors = new Map<Token, string>()
  const marked = new Marked({
    renderer: {
      html: ({ text }) => markup`${text}`.markup,
      // The title of the page stands under that of the manual.
      heading(token) {
        const level = token.depth + 1
        const inner = new Html(this.parser.parseInline(token.tokens))
        return markup`<h${level} data-anchor="${anchors.get(token)}" tabindex="-1">${inner}</h${level}>`
          .markup
      },
      // The window goes nowhere, so a link out of the manual is only text.
      link({ href, text, tokens }) {
        links.push(href)
        const inner = new Html(this.parser.parseInline(tokens))
        const place = href.startsWith('#') ? name + href : href
        if (PAGE_NAMES.includes(place.split('#')[0])) return markup`<a href="${place}">${inner}</a>`.markup
        return markup`${inner}${/^https?:/.test(href) && href !== text && ` (${href})`}`.markup
      },
      // A number such as 2.9e-5 must not break at its hyphen.
      tablecell({ header, text, tokens }) {
        const tag = header ? 'th' : 'td'
        const kind = /^[^\s`]{1,16}$/.test(text) ? 'word' : 'words'
        return markup`<${tag} class="${kind}">${new Html(this.parser.parseInline(tokens))}</${tag}>`.markup
      },
      image({ href, text }) {
        links.push(href)
        return markup`<img src="${pictures[href]}" alt="${text}">`.markup
      }
    }
  })

  const tokens = marked.lexer(source)
  const sections: Section[] = []
  const uses = new Map<string, number>()
  for (const token of tokens) {
    const text = plainText(token).replace(/\s+/g, ' ').trim()
    if (token.type === 'heading') {
      const plain = token.depth === 1 ? '' : anchorOf(text)
      const earlier = uses.get(plain) ?? 0
      const anchor = earlier > 0 ? `${plain}-${earlier}` : plain
      uses.set(plain, earlier + 1)
      anchors.set(token, anchor)
      sections.push({ anchor, title: text, depth: token.depth, text: '' })
    } else if (text && sections.length > 0) sections[sections.length - 1].text += `${text} `
  }
  return { name, title: sections[0]?.title ?? name, html: marked.parser(tokens), sections, links }
}
