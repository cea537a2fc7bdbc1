/** Joins groups, and keeps the chat's invitations and the keyring's group keys in step. */
import type { Chat } from '../../core/chat/chat.ts';
import type { Group } from '../../core/chat/groups.ts';
import type { KeyUse, OpenInvitation } from '../../core/chat/invitations.ts';
import { compareChains } from '../../core/crypto/group-key.ts';
import {
  GROUP_ID_BYTES,
  type GroupDescriptor,
  type GroupKey,
  groupIdOf,
  type Invitation,
} from '../../core/formats/invitation.ts';
import { toHex } from '../../core/util/bytes.ts';
import { Refusal } from '../../core/util/refusal.ts';
import { Mutex } from '../mutex.ts';
import type { Keyring } from './keyring.ts';
import { systemRandom } from './system.ts';

export class Joining {
  readonly #chat: Chat;
  readonly #keys: Keyring;
  /** Keys that a join under way needs, and the chat does not know of yet. */
  readonly #pinned = new Set<string>();
  /** The key of ours that each open invitation was found to differ from. */
  readonly #differsFrom = new WeakMap<OpenInvitation, GroupKey>();
  readonly #joins = new Mutex();

  constructor(chat: Chat, keys: Keyring) {
    this.#chat = chat;
    this.#keys = keys;
  }

  /** By an invitation that the user has scanned or made. It takes the key over. */
  async join({ descriptor, key }: Invitation): Promise<Group> {
    const name = toHex(systemRandom(GROUP_ID_BYTES));
    return this.#pinning(name, async () => {
      await this.#keys.groups.add(name, key);
      return this.#joins.run(() => this.#join(descriptor, name));
    });
  }

  /** Only an invitation that is named can change the key of a group that we are in. */
  async accept(id: string, message: string | undefined): Promise<Group> {
    const group = this.#chat.views.groups.get(id);
    const open = this.#chat.invitations.to(id);
    const chosen = message === undefined ? open[0] : open.find((entry) => entry.id === message);
    if (group?.joined && (!chosen || message === undefined)) return group;
    if (!group || !chosen) throw notInvited();
    const { keyName } = chosen;
    return this.#pinning(keyName, async () => {
      await this.#keys.groups.arrival(keyName);
      return this.#joins.run(() => this.#join(group.descriptor, keyName));
    });
  }

  /** For the key of an invitation that has come in a letter. */
  async keep(name: string, key: GroupKey): Promise<void> {
    await this.#keys.groups.add(name, key);
    if (this.#keys.groups.get(name)) await Promise.all([this.#keys.save(), this.syncKeys()]);
  }

  /** Closes the invitations whose key is lost, or that have nothing more to offer. */
  review(): void {
    const { invitations, views } = this.#chat;
    for (const entry of invitations.all()) {
      const { keyName, from } = entry;
      if (this.#keys.groups.arrival(keyName)) continue;
      const offered = this.#keys.groups.get(keyName);
      const group = views.groups.joined(entry.invitation.group);
      const held = group && this.#keys.groups.get(group.id);
      if (!offered) invitations.close(entry);
      if (!offered || !held || this.#differsFrom.get(entry) === held) continue;
      const same = compareChains(held, offered) === 'same';
      // A member is invited again when the group starts afresh, so only the true key makes one.
      if (same && from && offered !== held) views.groups.noteMember(group, from);
      if (same || !views.contacts.isAccepted(from ?? '')) invitations.close(entry);
      else this.#differsFrom.set(entry, held);
    }
  }

  syncKeys(): Promise<void> {
    const uses = this.#chat.invitations.keyUses();
    const unused: KeyUse = { group: '', reads: false, expendable: false };
    for (const name of this.#pinned) if (!uses.has(name)) uses.set(name, unused);
    return this.#keys.keepGroupKeys(uses);
  }

  /** The key is stored first: a group must not be shown unless it will survive a restart. */
  async #join(descriptor: GroupDescriptor, name: string): Promise<Group> {
    const { invitations, views } = this.#chat;
    const { groups } = this.#keys;
    const id = groupIdOf(descriptor);
    const offered = groups.get(name);
    if (!offered) throw notInvited();
    views.groups.checkRoomFor(id);
    const joined = views.groups.joined(id);
    const current = groups.get(invitations.reading(id)?.keyName ?? id);
    const verdict = current ? compareChains(current, offered) : 'different';
    if (joined && verdict === 'different' && descriptor.creator === this.#keys.card.fingerprint) {
      throw new Refusal('invitationKey', 'You made this group, and that invitation does not hold its key.');
    }
    if (joined && verdict === 'same' && current && current.epoch <= offered.epoch) return joined;
    return this.#pinning(id, async () => {
      groups.copy(offered, id);
      await this.#keys.save();
      return this.#chat.join(descriptor, verdict === 'different');
    });
  }

  async #pinning<Result>(name: string, work: () => Promise<Result>): Promise<Result> {
    this.#pinned.add(name);
    try {
      return await work();
    } finally {
      this.#pinned.delete(name);
    }
  }
}

export function notInvited(): Refusal {
  return new Refusal('unknownGroup', 'You are neither in that group nor invited to it.');
}
