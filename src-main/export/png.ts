import { crc32 } from 'node:zlib'

const END_OF_HEADER = 33

/** Adds a pHYs chunk, so that the image opens at its intended size in print. */
export function withResolution(png: Buffer, dotsAnInch: number): Buffer {
  const chunk = Buffer.alloc(21)
  chunk.writeUInt32BE(9)
  chunk.write('pHYs', 4)
  for (const at of [8, 12]) chunk.writeUInt32BE(Math.round(dotsAnInch / 0.0254), at)
  chunk[16] = 1
  chunk.writeUInt32BE(crc32(chunk.subarray(4, 17)), 17)
  return Buffer.concat([png.subarray(0, END_OF_HEADER), chunk, png.subarray(END_OF_HEADER)])
}
