// What each kind of webhook takes, and how it answers.
import { createHmac } from 'node:crypto'
import { nameEarlier, type Earlier, type FlagKind } from '../../../src/plan/release'
import { quoted } from '../reports/releases/describe'

export const WEBHOOK_FORMATS = ['json', 'wecom', 'dingtalk', 'feishu'] as const
export type WebhookFormat = (typeof WEBHOOK_FORMATS)[number]

const FORMAT_OF_HOST: Partial<Record<string, WebhookFormat>> = {
  'qyapi.weixin.qq.com': 'wecom',
  'oapi.dingtalk.com': 'dingtalk',
  'open.feishu.cn': 'feishu',
  'open.larksuite.com': 'feishu',
}

/** WeCom takes 2,048 bytes, which is the least of the three. The rest is room for the last line. */
const MAX_TEXT_BYTES = 1_950

export interface News extends Earlier {
  appId: string
  appVersion: string
  items: { kind: FlagKind; text: string }[]
}

export interface Message {
  url: URL
  body: object
}

export const guessFormat = (url: string): WebhookFormat => FORMAT_OF_HOST[new URL(url).hostname] ?? 'json'

/** Anyone can send an app's events, and the robots read tags and mentions even in plain text. */
function defuse(text: string): string {
  return text.replace(/[<>@[\]]/g, (sign) => String.fromCharCode(sign.charCodeAt(0) + 0xfee0))
}

/** It begins with the product's name, which can be a robot's keyword. */
function textOf({ appId, appVersion, items, ...earlier }: News): string {
  let text = defuse(`Tapmark: ${quoted(`${appId} ${appVersion}`)} against ${quoted(nameEarlier(earlier))}`)
  for (const [index, item] of items.entries()) {
    const longer = `${text}\n- ${defuse(item.text)}`
    if (Buffer.byteLength(longer) > MAX_TEXT_BYTES)
      return `${text}\n${items.length - index} more are in the Releases view.`
    text = longer
  }
  return text
}

const sign = (key: string, text: string): string => createHmac('sha256', key).update(text).digest('base64')

export function messageFor(format: WebhookFormat, address: string, secret: string | undefined, news: News): Message {
  const url = new URL(address)
  const text = textOf(news)
  if (format === 'json') return { url, body: { version: 1, ...news, text } }
  if (format === 'feishu') {
    const timestamp = String(Math.floor(Date.now() / 1000))
    const signature = secret && { timestamp, sign: sign(`${timestamp}\n${secret}`, '') }
    return { url, body: { ...signature, msg_type: 'text', content: { text } } }
  }
  if (format === 'dingtalk' && secret) {
    const timestamp = String(Date.now())
    url.searchParams.set('timestamp', timestamp)
    url.searchParams.set('sign', sign(secret, `${timestamp}\n${secret}`))
  }
  return { url, body: { msgtype: 'text', text: { content: text } } }
}

/** The robots answer 200 to a message that they refuse, and say so in the body. */
export async function refusalIn(format: WebhookFormat, response: Response): Promise<string | undefined> {
  if (!response.ok || format === 'json') {
    await response.body?.cancel()
    return response.ok ? undefined : `status ${response.status}`
  }
  const { errcode, errmsg, code, msg } = Object(
    await response.json().catch(() => ({ code: 'unknown', msg: 'not JSON' })),
  )
  return errcode || code ? `code ${errcode || code}, ${quoted(String(errmsg ?? msg))}` : undefined
}
