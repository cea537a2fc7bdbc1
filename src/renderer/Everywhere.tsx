import type { ReactNode } from 'react';
import { Arrivals } from './contacts/Arrivals.tsx';
import { NewGroupDialog } from './groups/NewGroupDialog.tsx';
import { ShortcutsDialog } from './keyboard/ShortcutList.tsx';
import { useShortcuts } from './keyboard/useShortcuts.ts';
import { sharedDialog } from './state/navigation.ts';
import { profile } from './state/profile.ts';
import { useStore } from './state/store.ts';
import { useWindowEvent } from './ui/useWindowEvent.ts';

/** What works on every screen. */
export function Everywhere(): ReactNode {
  const me = useStore(profile);
  // Left to itself, a browser would replace the window with a file that is dropped on it.
  useWindowEvent('dragover', keepFiles);
  useWindowEvent('drop', keepFiles);
  return me?.phase === 'open' && me.name !== '' ? <WhileOpen /> : null;
}

function keepFiles(event: DragEvent): void {
  if (event.dataTransfer?.types.includes('Files')) event.preventDefault();
}

function WhileOpen(): ReactNode {
  const dialog = useStore(sharedDialog);
  const close = (): void => sharedDialog.set(null);
  useShortcuts();
  return (
    <>
      <Arrivals />
      {dialog === 'newGroup' && <NewGroupDialog onClose={close} />}
      {dialog === 'shortcuts' && <ShortcutsDialog onClose={close} />}
    </>
  );
}
