import { X } from 'lucide-react'
import { Button, Dialog, Heading, Modal, ModalOverlay } from 'react-aria-components'
import type { LiveEvent } from '../../../src/reports/contract'
import { VISITOR_FILTERS } from '../../../src/reports/options'
import { useScope } from '../data/scope'
import { formatTime } from '../i18n/format'
import { t } from '../i18n/language'
import { IconButton } from '../ui/IconButton'
import { ViewLink } from '../ui/ViewLink'
import { eventTypeLabel } from './event-text'
import { inEventsView, subjectOf } from './step-choices'
import { followVisitor } from './VisitorSearch'

/** One event as the API gives it. */
export function EventDialog({ at, event, onClose }: LiveEvent & { onClose(): void }) {
  const { timeZone, filters } = useScope()

  const subject = subjectOf(event)

  function follow(kind: (typeof VISITOR_FILTERS)[number]): void {
    onClose()
    followVisitor(kind, event[kind]!)
  }

  return (
    <ModalOverlay className="overlay" isOpen isDismissable onOpenChange={onClose}>
      <Modal className="card modal">
        <Dialog className="stack">
          <header>
            <Heading slot="title">{eventTypeLabel(event.type)}</Heading>
            <time className="muted">{formatTime(at, timeZone, 'sortable')}</time>
            <IconButton icon={X} label={t.close} onPress={onClose} />
          </header>
          <pre tabIndex={0}>{JSON.stringify(event, null, 2)}</pre>
          <footer>
            {VISITOR_FILTERS.filter((kind) => event[kind] && event[kind] !== filters[kind]).map((kind) => (
              <Button key={kind} className="button" onPress={() => follow(kind)}>
                {t.follow[kind]}
              </Button>
            ))}
            {subject && (
              <ViewLink className="link" to={inEventsView(subject)}>
                {t.seeInEvents}
              </ViewLink>
            )}
          </footer>
        </Dialog>
      </Modal>
    </ModalOverlay>
  )
}
