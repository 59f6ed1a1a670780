import { QueryClientProvider } from '@tanstack/react-query'
import { I18nProvider } from 'react-aria-components'
import { createRoot } from 'react-dom/client'
import { queryClient } from './data/reports'
import { locale } from './i18n/language'
import { App } from './shell/App'
import './styles/base.css'
import './styles/controls.css'
import './styles/layout.css'
import './styles/paths.css'
import './styles/releases.css'
import './styles/retention.css'
import './styles/stack.css'
import './styles/tables.css'
import './styles/views.css'

document.documentElement.lang = locale

createRoot(document.getElementById('root')!).render(
  <I18nProvider locale={locale}>
    <QueryClientProvider client={queryClient}>
      <App />
    </QueryClientProvider>
  </I18nProvider>,
)
