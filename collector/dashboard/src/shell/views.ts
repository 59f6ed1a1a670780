import type { ComponentType } from 'react'
import type { t } from '../i18n/language'
import { Channels } from '../views/Channels'
import { Elements } from '../views/Elements'
import { Errors } from '../views/Errors'
import { Events } from '../views/Events'
import { Funnel } from '../views/Funnel'
import { Live } from '../views/Live'
import { Overview } from '../views/Overview'
import { Pages } from '../views/Pages'
import { Paths } from '../views/Paths'
import { Releases } from '../views/releases/Releases'
import { Retention } from '../views/Retention'
import { Shares } from '../views/Shares'
import { Timings } from '../views/Timings'

export interface View {
  /** As the address has it. */
  name: keyof typeof t.views
  group: keyof typeof t.viewGroups
  Content: ComponentType
  /** A token for reports only is not offered it. */
  hasRawEvents?: true
  /** It has menus of its own for versions, and reads all their days, so the bar offers neither. */
  choosesVersions?: true
}

/** In the order of the tabs. A new view needs a line here, and its name in both languages. */
export const VIEWS: View[] = [
  { name: 'overview', group: 'traffic', Content: Overview },
  { name: 'pages', group: 'traffic', Content: Pages },
  { name: 'channels', group: 'traffic', Content: Channels },
  { name: 'shares', group: 'traffic', Content: Shares },
  { name: 'elements', group: 'behaviour', Content: Elements },
  { name: 'events', group: 'behaviour', Content: Events },
  { name: 'funnel', group: 'behaviour', Content: Funnel },
  { name: 'paths', group: 'behaviour', Content: Paths },
  { name: 'retention', group: 'behaviour', Content: Retention },
  { name: 'releases', group: 'health', Content: Releases, choosesVersions: true },
  { name: 'errors', group: 'health', Content: Errors },
  { name: 'timings', group: 'health', Content: Timings },
  { name: 'live', group: 'health', Content: Live, hasRawEvents: true },
]
