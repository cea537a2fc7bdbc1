import type { Radio } from '../../core/api/radio.ts';
import { on } from '../node/client.ts';
import { status } from '../state/status.ts';
import { createStore } from '../state/store.ts';

/** Null while unknown, and on a node that has no radio. The event spares a switch the wait for `status`. */
export const radio = createStore<Radio | null>(null);

status.subscribe(() => radio.set(status.get()?.radio ?? null));
on('radio', (event) => radio.set(event.radio));
