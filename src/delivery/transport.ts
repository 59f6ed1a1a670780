import { attempt } from '../guard/guard'
import type { ClockPort, NetworkPort, OnAnswer, Stop } from '../ports/ports'
import { encodeEnvelope, type DropReport } from '../protocol/envelope'
import type { TrackedEvent } from '../protocol/event'
import { inOrder } from '../protocol/order'
import { parseEvent, type EventRows } from '../protocol/rows'

const REQUEST_TIMEOUT_MS = 15_000

/** One of the two is set. */
export interface Destination {
  endpoint?: string
  send?: (events: TrackedEvent[]) => Promise<void>
}

export interface Answer {
  /** 0 when none came. */
  status: number
  retryAfter?: string | null
  isTimedOut?: boolean
}

/** Makes one request, and calls back once, perhaps before it returns. After its `Stop` it does not call back. */
export type Transport = (events: EventRows[], dropped: DropReport | undefined, done: (answer: Answer) => void) => Stop

/** The URL of a collector's route. An `endpoint` may already end in the route for batches. */
export function collectorUrl(endpoint: string, route = '/v1/batch'): string {
  return endpoint.replace(/(\/v1\/batch)?\/*$/, route)
}

/** A rejection is retried, unless its `status` is an HTTP status that says otherwise. */
function callSend(send: NonNullable<Destination['send']>, events: EventRows[], done: OnAnswer): void {
  new Promise((resolve) => resolve(send(events.map(parseEvent)))).then(
    () => done(200),
    (error?: { status: number }) => done(error && error.status >= 400 ? error.status : 0),
  )
}

export function createTransport(platform: NetworkPort & ClockPort, { endpoint, send }: Destination): Transport {
  return (queued, dropped, done) => {
    const events = inOrder(queued)
    let isOver = false

    /** Only the first end counts. */
    function end(last: () => void): void {
      if (isOver) return
      isOver = true
      cancelTimeout()
      last()
    }

    const onAnswer: OnAnswer = (status, retryAfter) => end(() => done({ status, retryAfter }))
    const abort = (): void => end(() => attempt(() => request && request.abort?.()))

    const cancelTimeout = platform.after(REQUEST_TIMEOUT_MS, () => {
      abort()
      done({ status: 0, isTimedOut: true })
    })
    const request = send
      ? callSend(send, events, onAnswer)
      : platform.post(collectorUrl(endpoint!), encodeEnvelope(events, platform.now(), dropped), onAnswer)
    return abort
  }
}
