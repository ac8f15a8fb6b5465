/** Year, month and day with one separator or none, and perhaps a time of day after them. */
const DATE =
  /(?<!\d)(20\d\d)([-_.]?)(\d\d)\2(\d\d)(?:[T_ -]?([01]\d|2[0-3])([-_.:h]?)([0-5]\d)(?:\6([0-5]\d))?)?(?!\d)/

/** The date in a name such as 2026-12-22 or run_20261222_0830, in ISO 8601. */
export function dateIn(name: string): string | undefined {
  const [, year, , month, day, hour, , minute, second = '00'] = DATE.exec(name) ?? []
  const date = `${year}-${month}-${day}`
  if (new Date(date).toJSON()?.slice(0, 10) !== date) return undefined
  return hour ? `${date}T${hour}:${minute}:${second}` : date
}

/** When a file's data was taken: by what it says itself, else by its name, else by its folder's. */
export function dateOfFile(file: { date?: string; name: string; folder: string }): string | undefined {
  return file.date ?? dateIn(file.name) ?? dateIn(file.folder)
}

/** In days since 1970. A time without a zone counts as UTC, so that results do not depend on the computer. */
export function dayOf(date: string): number {
  return Date.parse(/T[\d:.]+$/.test(date) ? `${date}Z` : date) / 86_400_000
}
