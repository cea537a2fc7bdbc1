/** Tells apart people and groups whose names look alike, by the start of their fingerprints. */
import { distinguishing, skeleton } from './names.ts';

export interface Named {
  id: string;
  name: string;
}

export class Namesakes {
  readonly #everyone: () => Iterable<Named>;
  #skeletons = new Map<string, string>();
  /** Ids by skeleton; built when next needed. */
  #index: Map<string, Set<string>> | undefined;

  constructor(everyone: () => Iterable<Named>) {
    this.#everyone = everyone;
  }

  invalidate(): void {
    this.#index = undefined;
  }

  /** Null if nobody else has such a name. */
  tagOf({ id, name }: Named): string | null {
    this.#index ??= this.#build();
    const alike = [...(this.#index.get(this.#skeletons.get(name) ?? skeleton(name)) ?? [])];
    return name === '' || alike.some((other) => other !== id) ? distinguishing(id, alike) : null;
  }

  #build(): Map<string, Set<string>> {
    const index = new Map<string, Set<string>>();
    const skeletons = new Map<string, string>();
    for (const { id, name } of this.#everyone()) {
      const key = this.#skeletons.get(name) ?? skeleton(name);
      skeletons.set(name, key);
      index.set(key, (index.get(key) ?? new Set<string>()).add(id));
    }
    this.#skeletons = skeletons;
    return index;
  }
}
