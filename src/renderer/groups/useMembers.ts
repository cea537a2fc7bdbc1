import { useEffect } from 'react';
import type { Person } from '../../core/api/contacts.ts';
import { call, on, onConnected } from '../node/client.ts';
import { createPrivateStore } from '../state/profile.ts';
import { useStore } from '../state/store.ts';

const NEARNESS: Record<Person['relation'], number> = { self: 0, contact: 1, stranger: 2 };
const NOBODY: readonly Person[] = [];

const membersByGroup = createPrivateStore<ReadonlyMap<string, readonly Person[]>>(new Map());
/** How many components show each group's members. Fifty search results ask the node once. */
const watchers = new Map<string, number>();

function nearestFirst(a: Person, b: Person): number {
  return NEARNESS[a.relation] - NEARNESS[b.relation] || a.name.localeCompare(b.name);
}

async function load(group: string): Promise<void> {
  const result = await call('members', { group });
  if (!result.ok || !watchers.has(group)) return;
  membersByGroup.update((known) => new Map(known).set(group, result.value.toSorted(nearestFirst)));
}

/** Returns the function that stops watching. */
function watch(group: string): () => void {
  if (!watchers.has(group)) void load(group);
  watchers.set(group, (watchers.get(group) ?? 0) + 1);
  return () => {
    watchers.set(group, (watchers.get(group) ?? 0) - 1);
    if (watchers.get(group)) return;
    watchers.delete(group);
    membersByGroup.update((known) => new Map([...known].filter(([id]) => id !== group)));
  };
}

on('membersChanged', ({ group }) => watchers.has(group) && load(group));
onConnected(() => [...watchers.keys()].forEach(load));

/** Those known to be in a group, kept current. With null there is no group, and nobody. */
export function useMembers(group: string | null): readonly Person[] {
  useEffect(() => (group === null ? undefined : watch(group)), [group]);
  return useStore(membersByGroup).get(group ?? '') ?? NOBODY;
}
