// The made-up shop: its pages, where its visitors come from, and what goes wrong. Lists are of [weight, value].

/** The dashboard labels this app as generated. */
export const SAMPLE_APP_ID = 'generated-sample-shop'

const page = (name, pageSn, title, rest) => ({ path: `pages/${name}/index`, pageSn, title, ...rest })

/**
 * An element is seen `seen` times a view on average. `tap` is the chance of a tap at each sighting, or at each view for
 * one that is not watched. A tap may send `event` and lead `to` a page. Without one, `next` says where the visitor goes.
 * One that is seen more than once is a list of products, and a product's `appeal` scales its taps.
 */
export const PAGES = {
  home: page('home', 100, 'Shop', {
    stayMs: 14_000,
    renderMs: 240,
    share: { eleSn: 101, chance: 0.012 },
    elements: {
      search: { eleSn: 113, tap: 0.12, to: 'search', event: 'search' },
      banner: { eleSn: 110, seen: 1, tap: 0.13, to: 'sale' },
      pick: { eleSn: 111, seen: 1.4, tap: 0.11, to: 'detail' },
      product: { eleSn: 112, seen: 2.6, tap: 0.19, to: 'detail' },
    },
    next: [[6], [1, 'cart'], [1.5, 'me']],
  }),
  search: page('search', 120, 'Search', {
    stayMs: 11_000,
    renderMs: 170,
    elements: { result: { eleSn: 121, seen: 2.5, tap: 0.31, to: 'detail' } },
    next: [[1], [2, 'home']],
  }),
  sale: page('sale', 130, 'Kiln sale', {
    stayMs: 21_000,
    renderMs: 520,
    share: { eleSn: 131, chance: 0.07 },
    elements: {
      coupon: { eleSn: 132, seen: 1, tap: 0.38, event: 'claim_coupon' },
      offer: { eleSn: 133, seen: 2.2, tap: 0.24, to: 'detail' },
    },
    next: [[3], [2, 'home']],
  }),
  detail: page('detail', 200, 'Product', {
    stayMs: 32_000,
    renderMs: 380,
    share: { eleSn: 201, chance: 0.04 },
    elements: {
      photo: { eleSn: 212, tap: 0.3 },
      addToCart: { eleSn: 211, seen: 1, tap: 0.21, to: 'cart', event: 'add_to_cart' },
      buy: { eleSn: 210, seen: 1, tap: 0.06, to: 'cart' },
      related: { eleSn: 214, seen: 0.8, tap: 0.16, to: 'detail' },
    },
    next: [[5], [4, 'home']],
  }),
  cart: page('cart', 300, 'Cart', {
    stayMs: 17_000,
    renderMs: 150,
    elements: {
      remove: { eleSn: 311, tap: 0.11 },
      checkout: { eleSn: 310, seen: 1, tap: 0.42, to: 'order', event: 'purchase' },
    },
    next: [[3], [2, 'home']],
  }),
  order: page('order', 400, 'Order', {
    stayMs: 8_000,
    renderMs: 130,
    elements: { keepShopping: { eleSn: 410, seen: 1, tap: 0.18, to: 'home' } },
    next: [[5], [1, 'me']],
  }),
  me: page('me', 500, 'Me', {
    stayMs: 7_000,
    renderMs: 110,
    elements: { signIn: { eleSn: 510, tap: 0.22, event: 'sign_in' } },
    next: [[2], [1, 'home']],
  }),
}

export const PRODUCTS = [
  [9, { sku: 'celadon-teapot', price: 268, appeal: 1.25 }],
  [8, { sku: 'ash-glaze-mug', price: 68, appeal: 1.1 }],
  [6, { sku: 'rice-bowl-set', price: 128, appeal: 0.9 }],
  [4, { sku: 'moon-vase', price: 420, appeal: 1.35 }],
  [4, { sku: 'tenmoku-cup', price: 96, appeal: 0.75 }],
  [3, { sku: 'serving-plate', price: 158, appeal: 0.55 }],
  [2, { sku: 'incense-holder', price: 45, appeal: 0.8 }],
]

const utm = (utm_source, utm_campaign) => ({ utm_source, utm_campaign })

export const ENTRANCES = {
  wechat: [
    [26, { scene: 1089, page: 'home' }],
    [17, { scene: 1007, page: 'detail' }],
    [13, { scene: 1008, page: 'sale' }],
    [11, { scene: 1053, page: 'home' }],
    [9, { scene: 1047, page: 'home', query: utm('shop-window', 'open-studio') }],
    [8, { scene: 1058, page: 'detail', query: utm('official-account', 'glaze-stories') }],
    [6, { scene: 1045, page: 'sale', query: utm('moments-ad', 'kiln-sale') }],
    [5, { scene: 1001, page: 'home' }],
    [3, { scene: 1037, page: 'home', from: 'wx-made-up-tea-house' }],
    [1, { scene: 1037, page: 'sale', from: 'wx-made-up-city-guide' }],
    [3, { scene: 1107, page: 'cart' }],
    [2, { scene: 1177, page: 'detail', query: utm('channels-live', 'kiln-sale') }],
  ],
  alipay: [[1, { page: 'home' }]],
  web: [
    [4, { page: 'home' }],
    [4, { page: 'detail', query: utm('xiaohongshu', 'glaze-stories') }],
    [2, { page: 'sale', query: utm('newsletter', 'kiln-sale') }],
  ],
}

export const PLATFORMS = [
  [72, 'wechat'],
  [10, 'alipay'],
  [18, 'web'],
]

export const DEVICES = [
  [4, { brand: 'Apple', model: 'iPhone 15', os: 'iOS', osVersion: '18.1', network: 'wifi' }],
  [2, { brand: 'Apple', model: 'iPhone 13', os: 'iOS', osVersion: '17.6', network: '4g' }],
  [3, { brand: 'Xiaomi', model: '14 Pro', os: 'Android', osVersion: '15', network: '5g' }],
  [2, { brand: 'HUAWEI', model: 'Mate 60', os: 'HarmonyOS', osVersion: '5', network: 'wifi' }],
  [1, { brand: 'vivo', model: 'Y36', os: 'Android', osVersion: '13', network: '4g' }],
]

/** How busy each hour of the day is. */
export const HOURS = [4, 2, 1, 1, 1, 1, 2, 4, 6, 7, 8, 9, 12, 11, 8, 8, 8, 9, 10, 12, 15, 17, 14, 8].map(
  (weight, hour) => [weight, hour],
)

/** `*` stands for an id. `chance` is for each view of the page. `calls` are places in `source.mjs`. */
export const ERRORS = [
  {
    page: 'detail',
    chance: 0.012,
    kind: 'script',
    name: 'TypeError',
    message: "Cannot read properties of undefined (reading 'price')",
    iosMessage: "undefined is not an object (evaluating 'r.glazes[t].price')",
    calls: [['shop/catalog.js', 'price}']],
  },
  {
    page: 'detail',
    chance: 0.06,
    isNew: true,
    kind: 'script',
    name: 'TypeError',
    message: "Cannot read properties of undefined (reading 'benefits')",
    iosMessage: "undefined is not an object (evaluating 'm.level.benefits')",
    calls: [['pages/detail/index.js', 'benefits']],
  },
  {
    page: 'cart',
    chance: 0.016,
    kind: 'rejection',
    name: 'Error',
    message: 'Coupon * has expired',
    calls: [['shop/cart.js', 'new Error']],
  },
  {
    page: 'sale',
    chance: 0.012,
    kind: 'render',
    name: 'RangeError',
    message: 'Invalid time value',
    calls: [['components/Countdown.js', 'toISOString']],
  },
  {
    page: 'home',
    chance: 0.004,
    kind: 'rejection',
    name: 'Error',
    message: 'navigateTo:fail webview count limit exceed',
  },
  {
    page: 'order',
    chance: 0.02,
    kind: 'caught',
    name: 'SyntaxError',
    message: 'Unexpected end of JSON input',
    calls: [['shop/cart.js', 'parse(']],
  },
]

const API = 'https://api.shop.example'

export const REQUESTS = [
  {
    page: 'detail',
    chance: 0.008,
    ms: 210,
    kind: 'http',
    method: 'GET',
    url: `${API}/products/*/reviews`,
    status: 502,
  },
  { page: 'cart', chance: 0.012, ms: 160, kind: 'http', method: 'POST', url: `${API}/orders`, status: 409 },
  { page: 'home', chance: 0.002, ms: 10_000, kind: 'timeout', method: 'GET', url: `${API}/feed`, status: 0 },
  { page: 'search', chance: 0.05, ms: 4_600, kind: 'slow', method: 'GET', url: `${API}/search`, status: 200 },
  { page: 'home', chance: 0.005, ms: 4_100, kind: 'slow', method: 'GET', url: `${API}/feed`, status: 200 },
]
