import { NATIVE, nativePlan, QUICK_APP, WEB } from './base-projects'
import { check, checkByCommand, lines, type Files } from './project'

describe('a native mini-program', () => {
  const PAGE = 'pages/home/home.wxml'
  const checkPage = (wxml: string, more?: Files) => check({ ...NATIVE, [PAGE]: wxml, ...more }).brief

  test('with no fault passes, also under miniprogramRoot', () => {
    const moved = Object.fromEntries(Object.entries(NATIVE).map(([path, text]) => [`client/${path}`, text]))
    const files = { ...moved, 'project.config.json': '{ "miniprogramRoot": "client/" }' }
    expect(checkByCommand(files)).toMatchObject({ status: 0, project: 'native', brief: [] })
  })

  test.each([
    ['an id', '<view id="buy" catch:longpress="f" />'],
    ["a handler's name", '<view bind:tap="buy" />'],
    ['a mark in a component named like a view script', '<filter><filter-bar data-track="buy" bindtap="f" /></filter>'],
    ['a binding', '<view data-track="{{ item.key }}" bindtap="f" />'],
    ["a component's click", '<van-button data-track="buy" bind:click="f" />'],
    ["a leaf under an ancestor's handler", '<view bindtap="f"><text data-track="buy">Buy</text></view>'],
    [
      'a mark after bindings that hold < and quotes',
      '<view a="{{ b ? "c" : ">" }}">{{ d <e }}<textarea /><input data-track="buy" bindconfirm="f" /></view>',
    ],
    [
      'a mark after a view script',
      '<wxs module="m">var a = b <c; var d = "<view data-track=\'x\'>"</wxs><view data-track="buy" bindtap="f" />',
    ],
  ])('takes %s as a use', (_, wxml) => expect(checkPage(wxml)).toEqual([]))

  test("reads Alipay's templates", () => {
    expect(
      check({ ...NATIVE, [PAGE]: undefined, 'pages/home/home.axml': '<view data-track="buy" onTap="f" />' }).brief,
    ).toEqual([])
  })

  test('has each fault named at the line of its attribute', () => {
    const wxml = lines(
      '<!-- <view data-track="buy" bindtap="f" /> -->',
      '<view id="x" bindtap="buy" />',
      '<view',
      '  data-track="sell" />',
    )
    expect(checkPage(wxml)).toEqual([
      `error no-handler ${PAGE}:4`,
      `error unplanned-element ${PAGE}:4`,
      'error unused-element plan.js:1',
    ])
  })

  test.each([
    ['an empty handler', '<view data-track="buy" catchtap="" />'],
    ['an event that no user makes', '<video data-track="buy" bind:ended="f" />'],
    ['a change handler above it', '<radio-group bindchange="f"><radio data-track="buy" /></radio-group>'],
  ])('never reports a tap on an element with %s', (_, wxml) =>
    expect(checkPage(wxml)).toEqual([`error no-handler ${PAGE}:1`]),
  )

  test('reports a tap that a component hands on under a name of its own', () => {
    expect(checkPage('<stepper data-track="buy" bind:plus="f" />')).toEqual([])
  })

  test("is warned that an ancestor's handler does not see a mark around the node touched", () => {
    expect(checkPage('<view bindtap="f"><view data-track="buy"><image /></view></view>')).toEqual([
      `warning no-handler ${PAGE}:1`,
    ])
  })

  test('has its components and includes followed, but not a component that the page never shows', () => {
    const files = {
      'app.json': '{ "pages": ["pages/home/home"], "usingComponents": { "ad": "ui/ad", "van": "@vant/weapp/button" } }',
      'pages/home/home.json': '{ "usingComponents": { "card": "/ui/card" } }',
      'ui/card/index.wxml': '<include src="../buy" />',
      'ui/buy.wxml': '<view data-track="buy" bindtap="f" />',
      'ui/ad.wxml': '<view data-track="ad" bindtap="f" />',
    }
    expect(checkPage('<card /><van />', files)).toEqual([])
    expect(checkPage('<card /><ad />', files)).toEqual(['error unplanned-element ui/ad.wxml:1'])
  })

  test('needs a class, an id or a selector for an exposure', () => {
    const plan = (exposure: string) => ({
      'plan.js': nativePlan(`elements: { buy: { eleSn: 11, exposure: ${exposure} } }`),
    })
    expect(checkPage('<view class="row" data-track="buy" />', plan('true'))).toEqual([`error no-selector ${PAGE}:1`])
    expect(checkPage(`<view class="row {{ on ? 'big buy' : '' }}" />`, plan('true'))).toEqual([])
    expect(checkPage('<view class="row" />', plan("{ selector: '.row' }"))).toEqual([])
    expect(checkPage('<view class="buy" bindtap="f" />')).toEqual(['error unused-element plan.js:1'])
  })

  test('needs the hook for a planned share, which a behavior may give', () => {
    const plan = { 'plan.js': nativePlan('shareMessage: { eleSn: 2 }') }
    expect(checkPage('', plan)).toEqual(['error share-disabled plan.js:1'])
    const behavior = {
      'pages/home/home.js': "Page({ behaviors: [require('../../share')] })",
      'share.js': 'module.exports = Behavior({ methods: { onShareAppMessage() {} } })',
    }
    expect(checkPage('', { ...plan, ...behavior })).toEqual([])
  })

  test('must call init above App()', () => {
    const app = lines(
      "const tapmark = require('./libs/tapmark.js')",
      'App({ onLaunch() {',
      "tapmark.init({ trackingConf: require('./plan') }) } })",
    )
    expect(check({ ...NATIVE, 'app.js': app }).brief).toEqual(['error proxy-order app.js:3'])
    expect(check({ ...NATIVE, 'app.js': `require('tapmark/proxy')\n${app}` }).brief).toEqual([])
  })
})

describe('a quick app', () => {
  const PAGE = 'src/Home/index.ux'

  test('with no fault passes', () => {
    expect(checkByCommand(QUICK_APP)).toMatchObject({ status: 0, project: 'quickapp', brief: [] })
  })

  test("is checked against its manifest's pages", () => {
    const plan = `${QUICK_APP['src/trackingConf.js']}`.replace('Home', 'home')
    expect(check({ ...QUICK_APP, 'src/trackingConf.js': plan }).brief).toEqual([
      'error unknown-page src/trackingConf.js:1',
    ])
  })

  test.each(['Home/index', '/start'])('may be planned as %s, by its component or its path', (key) => {
    const files = {
      'src/manifest.json': `${QUICK_APP['src/manifest.json']}`.replace('"index"', '"index", "path": "/start"'),
      'src/trackingConf.js': `${QUICK_APP['src/trackingConf.js']}`.replace('Home', `'${key}'`),
    }
    expect(check({ ...QUICK_APP, ...files }).brief).toEqual([])
  })

  test('has its imported components followed', () => {
    const files = {
      [PAGE]: lines(
        '<import name="bar" src="../ui/bar"></import>',
        '<template><div><bar /><text data-track="buy" /></div></template>',
      ),
      'src/ui/bar.ux': '<template><div data-track="sell" @click="sell(1)"></div></template>',
    }
    expect(check({ ...QUICK_APP, ...files }).brief).toEqual([
      `error no-handler ${PAGE}:2`,
      'error unplanned-element src/ui/bar.ux:1',
    ])
  })
})

describe('a web app', () => {
  const checkView = (html: string) => check({ ...WEB, 'src/Goods.vue': `<template>${html}</template>` }).brief

  test('passes with a :param in a key', () =>
    expect(checkByCommand(WEB)).toMatchObject({ status: 0, project: 'web', brief: [] }))

  test.each([
    ['data-track with no handler', '<a data-track="buy">Buy</a>'],
    ['v-track with options', `<Stepper v-track:plus="{ element: 'buy', props: { sku } }" />`],
    ['v-exposure', `<img v-exposure="'buy'">`],
    ['a bound value', '<a v-track="name">Buy</a>'],
  ])('takes %s as a use', (_, html) => expect(checkView(html)).toEqual([]))

  test('is told of two letters that changed places, on a root page that is named "/"', () => {
    const { findings } = check({
      ...WEB,
      'src/trackingConf.js': "export default { '/': { pageSn: 1, elements: { buy: { eleSn: 11 } } } }",
      'src/Goods.vue': `<template><a v-track="'byu'" /></template>`,
    })
    expect(findings).toMatchObject([
      { fix: expect.stringContaining('Did you mean "buy"?') },
      { message: expect.stringContaining('is planned on "/"'), fix: expect.stringContaining('The page has "byu"') },
    ])
  })

  test('has its marks compared with the whole plan', () => {
    expect(checkView(`<a v-track="'sell'" />`)).toEqual([
      'error unplanned-element src/Goods.vue:1',
      'error unused-element src/trackingConf.js:1',
    ])
  })
})
