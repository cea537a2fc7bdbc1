import { useEffect, useRef, useState } from 'react';
import type { Strength } from './rate.ts';
import type { Answer, Question } from './worker.ts';

interface Adviser {
  /** Null until the first answer, and while nothing is typed. */
  strength: Strength | null;
  suggest(): void;
}

/** The dictionaries are large and slow to load, so they live in a worker, which ends with the form. */
export function useAdviser(
  passphrase: string,
  known: string,
  onSuggestion: (words: string) => void,
): Adviser {
  const worker = useRef<Worker>(null);
  const [strength, setStrength] = useState<Strength | null>(null);

  function ask(question: Question): void {
    worker.current ??= new Worker(new URL('./worker.ts', import.meta.url), { type: 'module' });
    worker.current.onmessage = ({ data }: MessageEvent<Answer>) =>
      'strength' in data ? setStrength(data.strength) : onSuggestion(data.suggestion);
    worker.current.postMessage(question);
  }

  // biome-ignore lint/correctness/useExhaustiveDependencies: only a new text is a new question
  useEffect(() => {
    if (passphrase === '') setStrength(null);
    else ask({ rate: passphrase, known: [known] });
  }, [passphrase, known]);

  useEffect(
    () => () => {
      worker.current?.terminate();
      worker.current = null;
    },
    [],
  );

  return { strength: passphrase === '' ? null : strength, suggest: () => ask('suggest') };
}
