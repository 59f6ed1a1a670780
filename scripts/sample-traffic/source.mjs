// The made-up shop's source, with a real minified build and source map of it, so that its stacks are true ones.
import { transformSync } from 'esbuild'

const FILES = {
  'src/shop/catalog.ts': `import { products } from './products'

export function priceOf(sku: string, glaze: string): number {
  const product = products.find((each) => each.sku === sku)
  return product.glazes[glaze].price
}
`,
  'src/shop/cart.ts': `import { coupons } from './coupons'

export function applyCoupon(total: number, id: string): number {
  const coupon = coupons.get(id)
  if (coupon.expiresAt < Date.now()) throw new Error('Coupon ' + id + ' has expired')
  return total - coupon.value
}

export function readAddress(saved: string) {
  return JSON.parse(saved)
}
`,
  'src/components/Countdown.tsx': `import { Text } from '@tarojs/components'

export function Countdown({ endsAt }: { endsAt: string }) {
  const day = new Date(endsAt).toISOString().slice(0, 10)
  return <Text>Until {day}</Text>
}
`,
  'src/pages/detail/index.tsx': `import { Button, View } from '@tarojs/components'
import { priceOf } from '../../shop/catalog'
import { member } from '../../shop/member'

export default function Detail({ sku, glaze, setPrice }) {
  function onSelectGlaze() {
    setPrice(priceOf(sku, glaze))
  }

  function onShowMemberPrice() {
    // Guests have no level.
    const { discount } = member.level.benefits
    setPrice(priceOf(sku, glaze) * discount)
  }

  return (
    <View onClick={onSelectGlaze}>
      <Button onClick={onShowMemberPrice}>Member price</Button>
    </View>
  )
}
`,
  'node_modules/@tarojs/runtime/dist/events.js': `export function dispatchEvent(handlers, event) {
  for (const handler of handlers) handler.call(null, event)
}
`,
}

const BUILT = new Map(
  Object.entries(FILES).map(([file, source]) => {
    const options = { loader: file.split('.').at(-1), minify: true, sourcemap: true, sourcefile: file }
    const name = file.replace(/^src\/|^node_modules.*\//, '').replace(/\.\w+$/, '.js')
    return [name, transformSync(source, options)]
  }),
)

/** Each is `[the script's name, its map]`. */
export const MAPS = [...BUILT].map(([name, { map }]) => [name, map])

/** Where `text` is in the built script `name`, as a stack says it. */
function positionOf([name, text]) {
  const index = BUILT.get(name).code.indexOf(text)
  if (index < 0) throw new Error(`The sample shop's ${name} has no ${text}`)
  return `https://shop.example/${name}:1:${index + 1}`
}

/** `calls` are `[script, text]`, the innermost first. iOS words a stack in its own way. */
export function stackOf(heading, calls, isIos) {
  const positions = [...calls, ['events.js', 'call(']].map(positionOf)
  return (isIos ? positions.map((each) => `@${each}`) : [heading, ...positions.map((each) => `    at ${each}`)]).join(
    '\n',
  )
}
