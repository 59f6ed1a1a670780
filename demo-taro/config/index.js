// The tests build the demo with Taro's other runner too.
const usesVite = process.env.TARO_RUNNER === 'vite'

module.exports = {
  projectName: 'tapmark-demo',
  framework: 'react',
  compiler: usesVite ? 'vite' : { type: 'webpack5', prebundle: { enable: false } },
  designWidth: 750,
  deviceRatio: { 750: 1 },
  sourceRoot: 'src',
  outputRoot: `dist/${process.env.TARO_ENV}${usesVite ? '-vite' : ''}`,
  // For `tapmark push`. WeChat leaves them out of the package that users get.
  mini: { enableSourceMap: true, sourceMapType: 'source-map' },
  h5: { enableSourceMap: true, sourceMapType: 'hidden-source-map', publicPath: './', router: { mode: 'hash' } },
}
