import { useState, type FormEvent, type ReactNode } from 'react'
import { Button, ComboBox, Dialog, DialogTrigger, Input, ListBox, ListBoxItem, Popover } from 'react-aria-components'
import { isNumber, OPERATORS, takesValue, writeCondition, type Operator } from '../../../src/reports/conditions'
import { useFieldMenu } from '../data/reports'
import { markSpaces } from '../i18n/format'
import { t } from '../i18n/language'
import { FieldMenu } from './FieldMenu'
import { Picker } from './Picker'

const MAX_SUGGESTIONS = 50

interface Props {
  /** The subject whose fields and values are offered. */
  of?: string
  onAdd(condition: string): void
}

function ValueInput({
  of,
  field,
  value,
  onChange,
}: {
  of?: string
  field: string
  value: string
  onChange(value: string): void
}) {
  const { data } = useFieldMenu('values', { of, field }, { enabled: !!field })
  const matching = (data?.values ?? []).filter((each) => each && each.toLowerCase().includes(value.toLowerCase()))
  return (
    <>
      <ComboBox
        className="field"
        aria-label={t.value}
        allowsCustomValue
        menuTrigger="focus"
        items={matching.slice(0, MAX_SUGGESTIONS).map((id) => ({ id }))}
        inputValue={value}
        onInputChange={onChange}
      >
        <Input placeholder={t.value} />
        <Popover className="popover">
          <ListBox<{ id: string }> className="options">
            {({ id }) => (
              <ListBoxItem className="option" textValue={id}>
                <bdi className="clipped">{markSpaces(id)}</bdi>
              </ListBoxItem>
            )}
          </ListBox>
        </Popover>
      </ComboBox>
      {(data?.isCut || matching.length > MAX_SUGGESTIONS) && <p className="hint muted">{t.rareOnesMissing}</p>}
    </>
  )
}

function ConditionForm({ of, onAdd }: Props) {
  const [field, setField] = useState('')
  const [operator, setOperator] = useState<Operator>('eq')
  const [value, setValue] = useState('')
  const lacksNumber = (operator === 'gt' || operator === 'lt') && !isNumber(value)
  const isReady = !!field && !lacksNumber && (!!value || !takesValue(operator))

  function submit(event: FormEvent): void {
    event.preventDefault()
    if (isReady) onAdd(writeCondition({ field, operator, value }))
  }

  return (
    <form className="condition-form" onSubmit={submit}>
      <FieldMenu label={t.field} of={of} field={field} onChange={setField} />
      <Picker
        label={t.condition}
        options={OPERATORS.map((each) => ({ value: each, label: t.operators[each] }))}
        value={operator}
        onChange={(chosen) => setOperator(chosen as Operator)}
      />
      {takesValue(operator) && <ValueInput of={of} field={field} value={value} onChange={setValue} />}
      {lacksNumber && value && <p className="hint bad">{t.needsNumber}</p>}
      <Button className="button primary" type="submit" isDisabled={!isReady}>
        {t.apply}
      </Button>
    </form>
  )
}

/** Asks for a condition on a field. `children` is the button that opens it. */
export function ConditionDialog({ of, onAdd, children }: Props & { children: ReactNode }) {
  const [isOpen, setOpen] = useState(false)

  function add(condition: string): void {
    setOpen(false)
    onAdd(condition)
  }

  return (
    <DialogTrigger isOpen={isOpen} onOpenChange={setOpen}>
      {children}
      <Popover className="popover" placement="bottom start">
        <Dialog aria-label={t.addFilter}>
          <ConditionForm of={of} onAdd={add} />
        </Dialog>
      </Popover>
    </DialogTrigger>
  )
}
