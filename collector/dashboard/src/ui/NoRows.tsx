// What a view says in place of its figures, which a condition left from another view may have taken away.
import type { ReactNode } from 'react'
import { Button } from 'react-aria-components'
import { navigate } from '../data/address'
import { useScope } from '../data/scope'
import { t } from '../i18n/language'
import { Empty } from './Card'

/** `children` is the help to give while no condition is set. */
export function ConditionsHint({ children }: { children?: ReactNode }) {
  const { where } = useScope()
  if (!where.length) return children
  return (
    <>
      {t.conditionsHelp}{' '}
      <Button className="link" onPress={() => navigate({ where: undefined })}>
        {t.clearConditions(where.length)}
      </Button>
    </>
  )
}

export function NoRows({ children }: { children?: ReactNode }) {
  return (
    <Empty title={t.noRows}>
      <ConditionsHint>{children}</ConditionsHint>
    </Empty>
  )
}
