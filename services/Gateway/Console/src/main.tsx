import '@fontsource-variable/inter/wght.css';
import './styles/tokens.css';
import './styles/base.css';
import './styles/controls.css';
import './styles/fields.css';
import './styles/dialog.css';
import './styles/cards.css';
import './styles/layout.css';
import './styles/gantt.css';
import './styles/plan.css';
import './styles/work.css';
import './styles/risk.css';
import './styles/week.css';
import './styles/print.css';
import { QueryClientProvider } from '@tanstack/react-query';
import { StrictMode } from 'react';
import { createRoot } from 'react-dom/client';
import { queryClient } from './api/queries';
import { resumeSession } from './api/session';
import { App } from './shell/App';

// Over plain HTTP there are no service workers, and the console then needs a signal to open.
if (import.meta.env.PROD && 'serviceWorker' in navigator) {
  navigator.serviceWorker.register('/offline.js').catch(console.warn);
}

void resumeSession().then(() => {
  const root = document.getElementById('root');
  if (!root) return;
  createRoot(root).render(
    <StrictMode>
      <QueryClientProvider client={queryClient}>
        <App />
      </QueryClientProvider>
    </StrictMode>,
  );
});
