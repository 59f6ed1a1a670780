/** A frame of a stack: in the source where a map had it, and otherwise as the device told it. */
export interface Frame {
  file: string
  /** Both start at 1. */
  line: number
  column: number
  /** '' where it has no name, or the map has no source to find it in. */
  function: string
  isResolved: boolean
  /** The host's, a package's or the bundler's. */
  isLibrary: boolean
  /** The lines around it. A token for reports only gets none. */
  source?: { firstLine: number; lines: string[] }
}
