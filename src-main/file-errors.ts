export const IN_USE = 'another program has it open. Close it there and try again.'

const CAUSES: Record<string, string | undefined> = {
  ENOENT: 'there is no such file or folder. Check the path.',
  ENOTDIR: 'part of its path is not a folder. Check the path.',
  EISDIR: 'it is a folder. Give the name of a file.',
  EEXIST: 'a file of that name is in the way. Choose another name.',
  EACCES: 'permission is denied. Check its permissions, or choose another place.',
  EPERM: 'permission is denied. Check its permissions, or choose another place.',
  EROFS: 'the disk is read-only. Choose another place.',
  EBUSY: IN_USE,
  ENAMETOOLONG: 'its name is too long. Choose a shorter one.',
  ENOSPC: 'the disk is full. Free some space and try again.',
  EDQUOT: 'the disk quota is used up. Free some space and try again.',
  EFBIG: 'the file would be too large for this disk. Choose another place.'
}

export function errorCode(error: unknown): string {
  return error instanceof Object && 'code' in error ? String(error.code) : ''
}

export function isDenied(error: unknown): boolean {
  return ['EACCES', 'EPERM', 'EROFS'].includes(errorCode(error))
}

/** The cause and remedy of a file-system error, to follow "Cannot read NAME: ". */
export function describeFileError(error: unknown): string | undefined {
  return CAUSES[errorCode(error)]
}
