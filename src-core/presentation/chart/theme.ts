import type { Hue, Series } from '../figure'

export const FONT_FAMILY = 'Softshot Sans'

export interface Theme {
  background: string
  text: string
  grid: string
  hues: Record<Hue, string>
  /** For several series of the hue `other`. */
  others: string[]
}

/** After Okabe and Ito's colour-blind-safe set. Dashes and markers tell the series apart in greyscale. */
export const LIGHT: Theme = {
  background: '#ffffff',
  text: '#1c2128',
  grid: '#e6e9ed',
  hues: {
    minus: '#00609c',
    plus: '#e8740c',
    third: '#8a7a00',
    thresholded: '#b8448f',
    bestCut: '#5b3fa8',
    soft: '#007a5a',
    softAverage: '#c99700',
    neutral: '#5c6670',
    other: '#5c6670'
  },
  others: ['#1c2128', '#7a5230', '#3b9ad1', '#6a51a3', '#8a939c', '#8a7a00', '#a33b3b']
}

export const DARK: Theme = {
  background: '#1b1f25',
  text: '#dde2e8',
  grid: '#2d333b',
  hues: {
    minus: '#56b4e9',
    plus: '#f58a3c',
    third: '#d9cc4a',
    thresholded: '#e58bc3',
    bestCut: '#a99bf5',
    soft: '#2fcb9c',
    softAverage: '#e8c04a',
    neutral: '#9aa5b1',
    other: '#9aa5b1'
  },
  others: ['#dde2e8', '#c49a6c', '#8fd0f5', '#ab97e0', '#7d8791', '#d9cc4a', '#ee8a8a']
}

const DOTTED = [1.5, 2.5]
const DASHES: Partial<Record<Hue, number[]>> = {
  plus: [6, 2.5],
  third: DOTTED,
  thresholded: [7, 2.5, 1.5, 2.5],
  bestCut: [3.5, 2],
  softAverage: [4, 3]
}
const VARIANT_DASHES = [[3, 2], DOTTED, [9, 3], [5, 2, 1.5, 2, 1.5, 2]]
const VARIANT_MARKERS = ['circle', 'triangle', 'rect', 'rectRot'] as const
const MARKERS: Partial<Record<Hue, 'rect' | 'triangle' | 'rectRot'>> = {
  plus: 'triangle',
  third: 'rectRot',
  thresholded: 'rect',
  bestCut: 'rectRot',
  softAverage: 'triangle'
}

export function styleOf(
  { hue, variant }: Series,
  theme: Theme
): { colour: string; dash: number[]; marker: 'circle' | 'rect' | 'triangle' | 'rectRot' } {
  return {
    colour: hue === 'other' ? theme.others[(variant ?? 0) % theme.others.length] : theme.hues[hue],
    dash: variant === undefined ? (DASHES[hue] ?? []) : VARIANT_DASHES[variant % VARIANT_DASHES.length],
    marker:
      hue === 'other' ? VARIANT_MARKERS[(variant ?? 0) % VARIANT_MARKERS.length] : (MARKERS[hue] ?? 'circle')
  }
}

/** The two states' histograms differ in greyscale too. */
export function fillOpacity({ hue }: Series): number {
  return hue === 'minus' || hue === 'thresholded' ? 0.28 : 0.13
}

export function translucent(colour: string, opacity: number): string {
  return (
    colour +
    Math.round(255 * opacity)
      .toString(16)
      .padStart(2, '0')
  )
}

/** How a figure is drawn: on which background, and with type of what size in pixels. */
export interface Look {
  theme: Theme
  fontSize: number
}
