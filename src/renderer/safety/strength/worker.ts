import { rate, type Strength, suggest } from './rate.ts';

export type Question = { rate: string; known: string[] } | 'suggest';
export type Answer = { strength: Strength } | { suggestion: string };

addEventListener('message', ({ data }: MessageEvent<Question>) => {
  const answer: Answer =
    data === 'suggest' ? { suggestion: suggest() } : { strength: rate(data.rate, data.known) };
  postMessage(answer);
});
