import vue from '@vitejs/plugin-vue'
import { defineConfig } from 'vite'

export default defineConfig({
  plugins: [vue()],
  // For `tapmark push`. Hidden maps are written beside the scripts, which do not name them.
  build: { sourcemap: 'hidden' },
})
