// Plots are drawn one to a frame, so that a view of six does not hold up the window.
const waiting = new Set<() => void>()
let isRunning = false

/** Long enough for the frame, and for input that waits behind it. */
const PAUSE = 8

function drawNext(): void {
  const [draw] = waiting
  isRunning = draw !== undefined
  if (!draw) return
  waiting.delete(draw)
  try {
    draw()
  } finally {
    setTimeout(drawNext, PAUSE)
  }
}

export function enqueue(draw: () => void): void {
  waiting.add(draw)
  if (isRunning) return
  isRunning = true
  setTimeout(drawNext, PAUSE)
}

export function dequeue(draw: () => void): void {
  waiting.delete(draw)
}
