import { messageOf } from '../errors'
import { guessFormat, messageFor, refusalIn, type News, type WebhookFormat } from './formats'

const TIMEOUT_MS = 10_000

export interface Webhook {
  url: string
  format?: WebhookFormat
  secret?: string
}

/** The address holds the robot's key, so no error repeats it. A redirect could lead anywhere, and is a failure. */
export async function sendNews(webhook: Webhook, news: News, signal: AbortSignal): Promise<void> {
  const format = webhook.format ?? guessFormat(webhook.url)
  const { url, body } = messageFor(format, webhook.url, webhook.secret, news)
  const response = await fetch(url, {
    method: 'POST',
    headers: { 'content-type': 'application/json' },
    body: JSON.stringify(body),
    redirect: 'manual',
    signal: AbortSignal.any([signal, AbortSignal.timeout(TIMEOUT_MS)]),
  }).catch((error) => {
    throw new Error(`The webhook did not answer: ${messageOf(error.cause ?? error)}`)
  })
  const refusal = await refusalIn(format, response)
  if (refusal) throw new Error(`The webhook refused the message, with ${refusal}`)
}
