import { useEffect, useState } from 'react';
import type { Person } from '../../core/api/contacts.ts';
import { call, connection, on } from '../node/client.ts';
import { useStore } from '../state/store.ts';

const NEARNESS: Record<Person['relation'], number> = { self: 0, contact: 1, stranger: 2 };

function nearestFirst(a: Person, b: Person): number {
  return NEARNESS[a.relation] - NEARNESS[b.relation] || a.name.localeCompare(b.name);
}

/** Those known to be in a group, kept current. With null there is no group, and nobody. */
export function useMembers(group: string | null): readonly Person[] {
  const [members, setMembers] = useState<readonly Person[]>([]);
  const connected = useStore(connection) === 'connected';

  useEffect(() => {
    if (group === null || !connected) return;
    const load = async (): Promise<void> => {
      const result = await call('members', { group });
      if (result.ok) setMembers(result.value.toSorted(nearestFirst));
    };
    void load();
    return on('membersChanged', (change) => change.group === group && load());
  }, [group, connected]);

  return members;
}
