/** Text in another code page, when read as Windows-1252, gives runs of its upper half. Western words do not. */
const GARBLED = /[\x80-\xffŒœŠšŸŽžƒˆ˜–—‘’‚“”„†‡•…‰‹›€™]{3}/

/** A file does not say which code page it is in, so the remedy lies with its writer. */
export function withEncodingRemedy(message: string): string {
  return GARBLED.test(message)
    ? `${message} If the words look garbled, save the file as UTF-8, which Excel calls "CSV UTF-8".`
    : message
}
