import { useEffect, useState } from 'react';

/** A message crosses a crowd in a blink, so its spread is played back over about four seconds. */
export const REPLAY_STEPS = 50;
const STEP_MS = 80;

export interface Replay {
  step: number;
  seek(step: number): void;
  restart(): void;
}

/** Plays once, as soon as it is `active`. */
export function useReplay(active: boolean): Replay {
  const [{ step, playing }, set] = useState({ step: 0, playing: true });
  useEffect(() => {
    if (!active || !playing || step >= REPLAY_STEPS) return;
    const timer = setTimeout(() => set({ step: step + 1, playing }), STEP_MS);
    return () => clearTimeout(timer);
  }, [active, playing, step]);
  return {
    step,
    seek: (to) => set({ step: to, playing: false }),
    restart: () => set({ step: 0, playing: true }),
  };
}
