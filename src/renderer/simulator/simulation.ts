import { mirror } from '../state/mirror.ts';

export const simulation = mirror('simulation', (event) => event.simulation);
