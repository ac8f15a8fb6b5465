/**
 * Text in another code page, when read as Windows-1252, gives runs of its upper half, which Western words do not.
 * Shift-JIS also gives codes that Windows-1252 leaves unused, and an ƒ before each katakana.
 */
const GARBLED = /[\x80-\xffŒœŠšŸŽžƒˆ˜–—‘’‚“”„†‡•…‰‹›€™]{3}|[\x81\x8d\x8f\x90\x9d]|ƒ.ƒ/

/** A file does not say which code page it is in, so the remedy lies with its writer. */
export const ENCODING_REMEDY =
  'If the words look garbled, save the file as UTF-8, which Excel calls "CSV UTF-8".'

export function isGarbled(text: string): boolean {
  return GARBLED.test(text)
}

export function withEncodingRemedy(message: string): string {
  return isGarbled(message) && !message.includes(ENCODING_REMEDY) ? `${message} ${ENCODING_REMEDY}` : message
}
