const { default: uni } = require('@dcloudio/vite-plugin-uni')

// For `tapmark push`. Left to itself, uni-app makes no source maps for a mini-program's release.
const sourceMaps = { name: 'source-maps', config: () => ({ build: { sourcemap: 'hidden' } }) }

module.exports = { plugins: [uni(), sourceMaps] }
