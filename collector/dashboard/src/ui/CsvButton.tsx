import { Download } from 'lucide-react'
import { createContext, useContext } from 'react'
import { downloadCsv, type Cell } from '../data/csv'
import { useScope } from '../data/scope'
import { t } from '../i18n/language'
import { IsOutdated } from './Await'
import { IconButton } from './IconButton'

/** What a file's name ends with in place of the range, in a view that does not follow the range. */
export const CsvSpan = createContext<string | undefined>(undefined)

interface Props {
  title: string
  /** The part of the file's name that says which table it is. */
  file: string
  /** With the headings first. */
  rows(): Cell[][]
}

export function CsvButton({ title, file, rows }: Props) {
  const { from, to } = useScope()
  const span = useContext(CsvSpan) ?? `${from}-${to}`
  const isOutdated = useContext(IsOutdated)
  return (
    <IconButton
      icon={Download}
      label={t.exportCsv(title)}
      isDisabled={isOutdated}
      onPress={() => downloadCsv(`tapmark-${file}-${span}.csv`, rows())}
    />
  )
}
