import { mirror } from '../state/mirror.ts';

export const tcp = mirror('tcp', (event) => event.tcp);
