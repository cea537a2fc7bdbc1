import './theme.css';
import './ui/ui.css';
import { StrictMode } from 'react';
import { createRoot } from 'react-dom/client';
import { App } from './app/App.tsx';
import { Everywhere } from './Everywhere.tsx';
import { setupLanguages } from './i18n.ts';
import { connectToNode } from './node/client.ts';
import { setupNotifications } from './notifications/notifications.ts';
import { setupTheme } from './settings/theme.ts';

setupLanguages();
setupTheme();
setupNotifications();
connectToNode();

const root = document.getElementById('root');
if (!root) throw new Error('index.html has no #root.');
createRoot(root).render(
  <StrictMode>
    <App />
    <Everywhere />
  </StrictMode>,
);
