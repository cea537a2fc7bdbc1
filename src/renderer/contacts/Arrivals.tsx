import { type ReactNode, useEffect } from 'react';
import { call, connection, on } from '../node/client.ts';
import { goTo } from '../state/navigation.ts';
import { useStore } from '../state/store.ts';
import { useWindowEvent } from '../ui/useWindowEvent.ts';
import { OfferDialog } from './OfferDialog.tsx';
import { arrival, consider } from './offer.ts';
import { ImportDialog } from './transfer/ImportDialog.tsx';
import { fileToImport } from './transfer/importing.ts';

function receive(source: string | File | null | undefined): void {
  if (!source) return;
  goTo('contacts');
  void consider(source);
}

async function takeLink(): Promise<void> {
  const result = await call('takeLink', {});
  if (result.ok) receive(result.value);
}

/** Text that is dropped or pasted into a field is that field's. Elsewhere it counts if it looks like ours. */
function onTransfer(event: Event, data: DataTransfer | null): void {
  const text = data?.getData('text/plain') ?? '';
  const inField = event.target instanceof HTMLTextAreaElement || event.target instanceof HTMLInputElement;
  // An office program copies a picture of the text along with the text.
  if (inField && text !== '' && event.type === 'paste') return;
  const source = data?.files[0] ?? (!inField && /FOSAM:/i.test(text) ? text : null);
  if (source) event.preventDefault();
  receive(source);
}

/** Takes in the cards and invitations that come by drop, paste or link, on any screen. */
export function Arrivals(): ReactNode {
  const current = useStore(arrival);
  const file = useStore(fileToImport);
  const connected = useStore(connection) === 'connected';
  useWindowEvent('dragover', (event) => event.preventDefault());
  useWindowEvent('drop', (event) => onTransfer(event, event.dataTransfer));
  useWindowEvent('paste', (event) => onTransfer(event, event.clipboardData));

  // A link may have been waiting since before the start, or since the profile locked.
  useEffect(() => {
    if (!connected) return;
    void takeLink();
    return on('linkOpened', takeLink);
  }, [connected]);

  if (file) return <ImportDialog file={file} onClose={() => fileToImport.set(null)} />;
  return current?.step === 'asking' && <OfferDialog {...current} />;
}
