import { type Somebody, somebodyOf } from '../chat/PersonName.tsx';
import { conversations } from '../state/conversations.ts';
import { useStore } from '../state/store.ts';

/** Those who can be sent an invitation, by name. */
export function useInvitable(): Somebody[] {
  return [...(useStore(conversations)?.values() ?? [])]
    .filter(({ kind, blocked }) => kind === 'contact' && !blocked)
    .sort((a, b) => a.name.localeCompare(b.name))
    .map(somebodyOf);
}
