import type { AnchorHTMLAttributes, MouseEvent } from 'react'
import { navigate, openView, useAddress, withChanges, type Changes } from '../data/address'

/** A real link, so that it can be copied or opened in another tab, which a plain click follows without a reload. */
export function ViewLink({ to, ...props }: AnchorHTMLAttributes<HTMLAnchorElement> & { to: Changes }) {
  const address = useAddress()

  function follow(event: MouseEvent): void {
    if (event.metaKey || event.ctrlKey || event.shiftKey || event.altKey) return
    event.preventDefault()
    if (to.view) openView(to)
    else navigate(to)
  }

  return <a href={`?${withChanges(address, to)}`} onClick={follow} {...props} />
}
