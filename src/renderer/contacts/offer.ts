/** However a card or an invitation arrives, it is looked at first and taken only when the user says so. */
import i18next from 'i18next';
import type { Output } from '../../core/api.ts';
import { MAX_CARD_TEXT_BYTES } from '../../core/limits.ts';
import { call } from '../node/client.ts';
import { readFile } from '../scan/file.ts';
import { createPrivateStore } from '../state/profile.ts';
import { byteLength } from '../ui/bytes.ts';
import { fileToImport, isContactFile } from './transfer/importing.ts';

export interface Offer {
  text: string;
  found: Output<'inspect'>;
}

type Arrival = { step: 'reading' } | { step: 'refused'; error: string } | ({ step: 'asking' } & Offer);

export const arrival = createPrivateStore<Arrival | null>(null);

async function inspect(text: string): Promise<Arrival> {
  if (byteLength(text) > MAX_CARD_TEXT_BYTES) {
    return { step: 'refused', error: i18next.t('contacts:tooLong', { limit: MAX_CARD_TEXT_BYTES / 1024 }) };
  }
  const result = await call('inspect', { text });
  return result.ok ? { step: 'asking', text, found: result.value } : { step: 'refused', error: result.error };
}

async function inspectFile(file: File): Promise<Arrival | null> {
  if (await isContactFile(file)) {
    fileToImport.set(file);
    return null;
  }
  const reading = await readFile(file);
  return reading.ok ? inspect(reading.value) : { step: 'refused', error: reading.error };
}

export async function consider(source: string | File): Promise<void> {
  const reading: Arrival = { step: 'reading' };
  arrival.set(reading);
  const outcome = await (typeof source === 'string' ? inspect(source) : inspectFile(source));
  // A slow photo must not replace what has come since, which the user may be about to confirm.
  if (arrival.get() === reading) arrival.set(outcome);
}

export function forgetArrival(): void {
  arrival.set(null);
}

export function forgetRefusal(): void {
  if (arrival.get()?.step === 'refused') forgetArrival();
}
