import { pageOf } from '../../src/capture/pages'

const MAX_DEPTH = 10
/** Where the hosts' tools and the frameworks put packages. */
const LIBRARY_PATH = /(^|\/)(miniprogram_npm|node[_-]modules|npm|uni_modules|weui-miniprogram)\//

interface ComponentInstance {
  /** The path of its files. */
  is?: string
  selectOwnerComponent?(): ComponentInstance | null
}

export function isFromLibrary(instance: ComponentInstance | undefined): boolean {
  return LIBRARY_PATH.test(instance?.is || '')
}

function ownerOf(instance: ComponentInstance | undefined): ComponentInstance | null | undefined {
  return instance?.selectOwnerComponent?.()
}

/** How many components deep an instance is, from 1. A library's counts as deeper than any of the app's. */
export function depthOf(instance: ComponentInstance | undefined): number {
  let depth = 1
  let owner = ownerOf(instance)
  while (owner && !pageOf(owner) && depth < MAX_DEPTH) {
    owner = ownerOf(owner)
    depth++
  }
  return isFromLibrary(instance) ? MAX_DEPTH + depth : depth
}
