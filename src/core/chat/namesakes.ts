/** Tells apart people and groups whose names look alike, by the start of their fingerprints. */
import { bisectLeft } from 'd3-array';
import { distinguishing, skeleton } from './names.ts';

export interface Named {
  id: string;
  name: string;
}

export class Namesakes {
  readonly #everyone: () => Iterable<Named>;
  #skeletons = new Map<string, string>();
  /** Sorted ids by skeleton; built when next needed. */
  #index: Map<string, string[]> | undefined;

  constructor(everyone: () => Iterable<Named>) {
    this.#everyone = everyone;
  }

  invalidate(): void {
    this.#index = undefined;
  }

  /** Null if nobody else has such a name. Strangers can share one by the thousand, so only the nearest ids are compared. */
  tagOf({ id, name }: Named): string | null {
    this.#index ??= this.#build();
    const alike = this.#index.get(this.#skeletons.get(name) ?? skeleton(name)) ?? [];
    const place = bisectLeft(alike, id);
    const nearest = alike.slice(Math.max(place - 1, 0), place + 2).filter((other) => other !== id);
    return name === '' || nearest.length > 0 ? distinguishing(id, nearest) : null;
  }

  #build(): Map<string, string[]> {
    const index = new Map<string, Set<string>>();
    const skeletons = new Map<string, string>();
    for (const { id, name } of this.#everyone()) {
      const key = this.#skeletons.get(name) ?? skeleton(name);
      skeletons.set(name, key);
      index.set(key, (index.get(key) ?? new Set<string>()).add(id));
    }
    this.#skeletons = skeletons;
    return new Map([...index].map(([key, ids]) => [key, [...ids].sort()]));
  }
}
