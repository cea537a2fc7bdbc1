/**
 * Invitations that wait for an answer. A group's id does not cover its key, so anyone who knows a public
 * group can invite to it with a false one. Each invitation therefore keeps its own key, under a random name,
 * and none displaces another. A joined group's key goes by the group's id.
 */
import { GROUP_ID_BYTES, type GroupDescriptor } from '../formats/invitation.ts';
import { toHex } from '../util/bytes.ts';
import type { Random } from '../util/random.ts';
import type { Group } from './groups.ts';
import type { Entry } from './history.ts';
import type { ChatViews } from './views.ts';

/** From contacts, and as many again from strangers. Each holds a key, in a file of fixed size. */
const MAX_OPEN = 32;

export interface KeyUse {
  group: string;
  /** Packets are tried with it. */
  reads: boolean;
  /** Only a stranger has offered it, so it may be dropped rather than hold up an erasure. */
  expendable: boolean;
}

export type OpenInvitation = Entry & { keyName: string; invitation: NonNullable<Entry['invitation']> };

export class Invitations {
  readonly #views: ChatViews;
  readonly #random: Random;
  readonly #forget: (group: Group) => void;
  /** The oldest first. */
  readonly #open = new Set<OpenInvitation>();

  /** `forget` removes a group along with its history. */
  constructor(views: ChatViews, random: Random, forget: (group: Group) => void) {
    this.#views = views;
    this.#random = random;
    this.#forget = forget;
    for (const entry of views.history.invitations().sort((a, b) => a.time - b.time)) {
      const group = entry.invitation && views.groups.get(entry.invitation.group);
      // Records without the field come from when a group had one key, whoever had offered it.
      if (entry.keyName === undefined && entry.state === 'received')
        entry.keyName = group?.joined === false ? group.id : null;
      if (entry.keyName && group) this.#open.add(entry as OpenInvitation);
      else entry.keyName = null;
    }
  }

  /** A contact's come first, then a named stranger's; among equals, the oldest. */
  to(group: string): OpenInvitation[] {
    const rank = ({ from }: Entry): number =>
      from === null ? 2 : this.#views.contacts.isAccepted(from) ? 0 : 1;
    return [...this.#open]
      .filter(({ invitation }) => invitation.group === group)
      .sort((a, b) => rank(a) - rank(b));
  }

  all(): OpenInvitation[] {
    return [...this.#open];
  }

  /**
   * The invitation whose key reads a group that we have not joined, so that its posts are there if we do.
   * Only a contact's does: a stranger could otherwise fill the disk with posts that nobody sees.
   */
  reading(group: string): OpenInvitation | undefined {
    const [best] = this.#views.groups.joined(group) ? [] : this.to(group);
    return best && this.#isContacts(best) ? best : undefined;
  }

  /** Every key that is still needed, by name. */
  keyUses(): Map<string, KeyUse> {
    const uses = new Map<string, KeyUse>();
    for (const entry of this.#open) {
      const { group } = entry.invitation;
      const reads = this.reading(group)?.keyName === entry.keyName;
      uses.set(entry.keyName, { group, reads, expendable: !reads && !this.#isContacts(entry) });
    }
    for (const { id, joined } of this.#views.groups.all())
      if (joined) uses.set(id, { group: id, reads: true, expendable: false });
    return uses;
  }

  /** Opens an invitation that has just been filed, unless a stranger offers a group that we are in. */
  add(entry: Entry, descriptor: GroupDescriptor): void {
    const { groups, history } = this.#views;
    const fromContact = this.#isContacts(entry);
    if (!entry.invitation || (groups.joined(entry.invitation.group) && !fromContact)) return;
    if (!groups.get(entry.invitation.group)) groups.add(descriptor, false);
    history.update(entry, { keyName: toHex(this.#random(GROUP_ID_BYTES)) });
    this.#open.add(entry as OpenInvitation);

    // Both kinds, since accepting a stranger moves their invitations from one to the other.
    for (const ofContacts of [true, false]) this.#trim(ofContacts);
  }

  /** Its key is erased at the next save. What was read with that key goes too, and a group with its last invitation. */
  close(entry: Entry): void {
    const open = entry as OpenInvitation;
    const group = this.#open.has(open) && this.#views.groups.get(open.invitation.group);
    if (!group) return;
    const wasReading = this.reading(group.id) === open;
    this.#open.delete(open);
    if (this.#views.history.has(entry)) {
      this.#views.history.update(entry, { keyName: null });
      this.#views.messageChanged(entry);
    }
    if (group.joined) return;
    const othersRemain = this.to(group.id).length > 0;
    if (wasReading || !othersRemain) this.#forget(group);
    if (wasReading && othersRemain) this.#views.groups.add(group.descriptor, false);
  }

  /** Whoever has the most open loses their oldest. */
  #trim(ofContacts: boolean): void {
    const rivals = this.all().filter((entry) => this.#isContacts(entry) === ofContacts);
    if (rivals.length <= MAX_OPEN) return;
    const sentBy = ({ conversation }: Entry): number =>
      rivals.filter((other) => other.conversation === conversation).length;
    this.close(rivals.reduce((a, b) => (sentBy(a) >= sentBy(b) ? a : b)));
    this.#trim(ofContacts);
  }

  #isContacts({ from }: Entry): boolean {
    return from !== null && this.#views.contacts.isAccepted(from);
  }
}
