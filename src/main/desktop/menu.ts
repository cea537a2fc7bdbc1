/** Replaces Electron's default menu, which has developer tools and links to the web. */
import { app, Menu, type MenuItemConstructorOptions } from 'electron';

const MENU_BAR: MenuItemConstructorOptions[] = [
  { role: process.platform === 'darwin' ? 'appMenu' : 'fileMenu' },
  // On macOS the shortcuts for copy and paste work only through this menu.
  { role: 'editMenu' },
  {
    label: 'View',
    submenu: [{ role: 'resetZoom' }, { role: 'zoomIn' }, { role: 'zoomOut' }, { role: 'togglefullscreen' }],
  },
  { role: 'windowMenu' },
];

const TEXT_FIELD: MenuItemConstructorOptions[] = [
  { role: 'cut' },
  { role: 'copy' },
  { role: 'paste' },
  { role: 'selectAll' },
];

export function setupMenu(): void {
  Menu.setApplicationMenu(Menu.buildFromTemplate(MENU_BAR));
  // Electron has no context menu of its own, and many people paste with the mouse.
  app.on('web-contents-created', (_event, contents) => {
    contents.on('context-menu', (_menuEvent, { isEditable, selectionText }) => {
      if (isEditable) Menu.buildFromTemplate(TEXT_FIELD).popup();
      else if (selectionText) Menu.buildFromTemplate([{ role: 'copy' }]).popup();
    });
  });
}
