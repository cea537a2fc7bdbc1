import { mirror } from './mirror.ts';

export const settings = mirror('settings', (event) => event.settings);
