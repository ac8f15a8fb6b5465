/** The cause and the remedy, if the error is the system's refusal to load SQLite's ready-made binary. */
export function describeSqliteLoading(error: unknown): string | undefined {
  const { code, message } = Object(error) as NodeJS.ErrnoException
  if (code !== 'ERR_DLOPEN_FAILED') return undefined
  const missing = /\b(GLIBC|GLIBCXX|CXXABI)_[\d.]+/.exec(message)?.[0]
  if (!missing) return `SQLite, which stores projects, does not load (${message}). Install Softshot again.`
  return (
    `SQLite, which stores projects, needs newer system libraries (${missing} is missing). ` +
    'Use a Linux with glibc 2.34 or later, such as Ubuntu 22.04, Debian 12 or RHEL 9. ' +
    'On this one, npm run demo and the command without --project still work.'
  )
}
