import { Option, type Command } from 'commander'
import { counted } from '../plural'
import { checkTimeZone } from '../store/migrate'
import { withStore, type StoreOptions } from '../store/open'
import { backUp, prepareFolder, readManifest } from '../transfer/backup'
import { restore } from '../transfer/restore'
import { withWorkbench } from '../transfer/workbench'
import { path, storeCommand, wholeNumber } from './options'
import { showProgress } from './progress'

export function backupCommand(): Command {
  return storeCommand('backup', 'copy the whole store to a folder, also while the collector runs', [
    new Option('--schema-version <n>', 'for an earlier collector, without what it cannot read').argParser(
      wholeNumber(1),
    ),
  ])
    .argument('<folder>', 'a new or empty folder', path)
    .action(async (folder: string, options: StoreOptions & { schemaVersion?: number }) => {
      const { tables } = await withStore(options, async (store) => {
        await prepareFolder(folder)
        return withWorkbench(options.memoryMb, (bench) => backUp(store, bench, folder, options.schemaVersion), folder)
      })
      const raw = `${counted(tables.events.rows, 'event')}, ${counted(tables.hits.rows, 'hit')}`
      console.log(`Backed up ${raw} and ${counted(tables.totals.rows, 'total')} to ${folder}`)
    })
}

export function restoreCommand(): Command {
  return storeCommand('restore', 'add the contents of a backup to a store of either kind')
    .argument('<folder>', 'a folder that "backup" made', path)
    .action(async (folder: string, options: StoreOptions) => {
      const manifest = await readManifest(folder)
      checkTimeZone(manifest.timeZone, options.timeZone)
      const progress = showProgress(
        folder,
        Object.values(manifest.tables).reduce((sum, { rows }) => sum + rows, 0),
      )
      const { events, hits, tooLate, erased } = await withStore(
        { ...options, timeZone: manifest.timeZone, create: true },
        (store) =>
          withWorkbench(options.memoryMb, (bench) => restore(store, bench, { folder, manifest }, progress.add)),
      ).finally(progress.stop)
      const added = `added ${counted(events, 'event')} and ${counted(hits, 'hit')}`
      const leftOut =
        (tooLate ? `, left out ${tooLate} for days that retention has closed` : '') +
        (erased ? `, left out ${erased} that had been erased` : '')
      if (manifest.tables.tokens?.rows)
        console.error('The backup has named tokens. See which are in force with "token list".')
      console.log(`Restored the backup of ${manifest.madeAt}: ${added}${leftOut}`)
    })
}
