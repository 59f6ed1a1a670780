import { join } from 'node:path'
import { bundle } from '../support/bundle'

const INDEX = JSON.stringify(join(__dirname, '../../dist/esm/index.js'))
const using = (names: string) => bundle(`import { ${names} } from ${INDEX}; use(${names})`)

test('an app that imports only init ships at most 43,500 bytes, and 17,800 gzipped', async () => {
  const { bytes, gzipBytes, code } = await using('init')
  expect(code).toContain('/v1/batch')
  expect(code).not.toMatch(/IntersectionObserver|breadcrumbs|slowMs|createObserver/)
  expect(bytes).toBeLessThanOrEqual(43_500)
  expect(gzipBytes).toBeLessThanOrEqual(17_800)
})

test('with the four plugins it ships at most 21,300 gzipped', async () => {
  const { gzipBytes, code } = await using('init, exposure, errors, requests, timings')
  expect(code).toMatch(/IntersectionObserver/)
  expect(gzipBytes).toBeLessThanOrEqual(21_300)
})

test('an app that imports nothing from it ships nothing', async () => {
  expect((await bundle(`import ${INDEX}`)).code).toBe('')
})
