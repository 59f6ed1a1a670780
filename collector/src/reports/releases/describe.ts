// The words of a flag, for a terminal and for a chat.
import { culpritOf } from '../../stacks/place'
import type { NewError, Signal } from './contract'

const MAX_QUOTED_CHARS = 120

/** An app's text, with nothing in it that a terminal would act on. */
export function quoted(text: string): string {
  const shown = text.length > MAX_QUOTED_CHARS ? `${text.slice(0, MAX_QUOTED_CHARS)}…` : text
  return `"${shown.toWellFormed().replace(/[\p{Cc}\p{Zl}\p{Zp}]/gu, ' ')}"`
}

const named = (name: string, sn: string): string => quoted([name, sn && `#${sn}`].filter(Boolean).join(' '))

export function describeSignal({ type, pageSn, path, title, eleSn, name }: Signal): string {
  const page = named(title || path, pageSn)
  if (type === 'page_view') return `The page ${page}`
  const kind = type === 'custom' ? 'event' : type === 'timing' ? type : `${type} of`
  const what = name || eleSn ? `${kind} ${named(name, eleSn)}` : type
  return `The ${what}${path || pageSn ? ` on ${page}` : ''}`
}

export const describePlatform = ({ platform }: { platform: string }): string => platform && ` on ${platform}`

export function describeError({ wordings, frames, platform }: NewError): string {
  const culprit = culpritOf(frames)
  const place = culprit ? ` at ${quoted(`${culprit.file}:${culprit.line}`)}` : ''
  return `New error ${quoted(wordings[0])}${place}${describePlatform({ platform })}`
}
