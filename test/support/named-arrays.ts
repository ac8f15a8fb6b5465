import { Random } from '../../src-core/numerics/random'

/** Simulated shots of unit noise, with an axis for each of `sizes`. `meanAt` gets the index along each, by name. */
export function simulatedArray(name, sizes, meanAt) {
  const [dimensions, shape] = [Object.keys(sizes), Object.values(sizes)]
  const random = new Random([...name].reduce((seed, letter) => seed + letter.charCodeAt(0), 0))
  const values = new Float64Array(shape.reduce((product, size) => product * size)).map((_, flat) => {
    const index = shape.map(
      (size, axis) => Math.floor(flat / shape.slice(axis + 1).reduce((a, b) => a * b, 1)) % size
    )
    return meanAt(Object.fromEntries(dimensions.map((each, axis) => [each, index[axis]]))) + random.normal()
  })
  return { name, shape, values, dimensions, coordinates: dimensions }
}

/** The numbers or names along the axis of this name. */
export function labelled(name, keys) {
  const isText = typeof keys[0] === 'string'
  const values = Float64Array.from(keys, (key, index) => (isText ? index : key))
  return { name, shape: [keys.length], values, dimensions: [name], labels: isText ? keys : undefined }
}

export const sourceOf = (...arrays) => ({ name: 'data.nc', folder: '', format: 'arrays', arrays })
