/** Finds messages that hold every word of a query, whatever their case and accents. */
import type { Entry, Thread } from './history.ts';
import { fold } from './names.ts';

/** Weak, so that a message that has disappeared leaves no copy here. */
const folded = new WeakMap<Entry, string>();

/** The newest first. */
export function search(threads: Thread[], query: string, limit: number): Entry[] {
  const words = fold(query).split(/\s+/).filter(Boolean);
  if (words.length === 0) return [];
  const matches = (entry: Entry): boolean => {
    const text = folded.get(entry) ?? fold(entry.text);
    folded.set(entry, text);
    return words.every((word) => text.includes(word));
  };
  const found = threads.flatMap(({ entries }) => entries.filter(matches));
  return found.sort((a, b) => b.time - a.time || b.order - a.order).slice(0, limit);
}
