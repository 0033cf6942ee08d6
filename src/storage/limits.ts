const MEGABYTE = 1024 * 1024;

/** Far above real use. Past a limit the file or request is refused before the costly work starts. */
export const LIMITS = {
  pageBytes: 10 * MEGABYTE,
  /** Frontmatter, and each YAML file. */
  dataBytes: MEGABYTE,
  dataDepth: 32,
  yamlAliases: 100,
  folderDepth: 64,
  renderSeconds: 30,
  imagePixels: 100_000_000,
  imageSide: 4096,
  imageQueue: 100,
  imageCacheBytes: 1024 * MEGABYTE,
  searchLength: 256,
  searchWords: 32,
  searchQueue: 100,
  formBytes: 256 * 1024,
  formWithFilesBytes: 10 * MEGABYTE,
  formFiles: 20,
  themeArchiveBytes: 20 * MEGABYTE,
  themeBytes: 50 * MEGABYTE,
  themeFiles: 2000,
  /** Of a backup, a deploy or an import, packed and unpacked. */
  archiveBytes: 100 * 1024 * MEGABYTE,
  archiveFiles: 2_000_000,
  endpointBodyBytes: 10 * MEGABYTE,
  urlLength: 8192,
} as const;

export function megabytes(bytes: number): string {
  if (bytes < MEGABYTE / 10) return `${bytes.toLocaleString("en")} bytes`;
  return `${Math.round((bytes / MEGABYTE) * 10) / 10} MB`;
}
