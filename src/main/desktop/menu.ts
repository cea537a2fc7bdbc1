/** Replaces Electron's default menu, which has developer tools and links to the web, and is in English only. */
import { app, Menu, type MenuItemConstructorOptions } from 'electron';
import type { FollowOutline } from './outline.ts';
import { type Word, type Words, wordsIn } from './words.ts';

type Role = Extract<MenuItemConstructorOptions['role'], Word>;

const TEXT_FIELD: Role[] = ['cut', 'copy', 'paste', 'selectAll'];

/** Returns the rest of the set-up, for when the language is known. */
export function setupMenu(): (follow: FollowOutline) => void {
  let say = wordsIn('en');
  Menu.setApplicationMenu(null);
  // Electron has no context menu of its own, and many people paste with the mouse.
  app.on('web-contents-created', (_event, contents) => {
    contents.on('context-menu', (_menuEvent, { isEditable, selectionText }) => {
      if (isEditable || selectionText)
        Menu.buildFromTemplate(items(isEditable ? TEXT_FIELD : ['copy'], say)).popup();
    });
  });

  return (follow) => {
    let shown: string | undefined;
    follow(({ language }) => {
      if (language === shown) return;
      shown = language;
      say = wordsIn(language);
      Menu.setApplicationMenu(Menu.buildFromTemplate(menuBar(say)));
    });
  };
}

function menuBar(say: Words): MenuItemConstructorOptions[] {
  return [
    // macOS puts the app's name on the first menu, whatever its label.
    { label: say('file'), submenu: items(process.platform === 'darwin' ? ['hide', 'quit'] : ['quit'], say) },
    // On macOS the shortcuts for copy and paste work only through this menu.
    { label: say('edit'), submenu: items(['undo', 'redo', ...TEXT_FIELD], say) },
    { label: say('view'), submenu: items(['resetZoom', 'zoomIn', 'zoomOut', 'togglefullscreen'], say) },
    { label: say('window'), submenu: items(['minimize', 'close'], say) },
  ];
}

function items(roles: Role[], say: Words): MenuItemConstructorOptions[] {
  return roles.map((role) => ({ role, label: say(role) }));
}
