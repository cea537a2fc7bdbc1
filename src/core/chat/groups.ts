/** The groups that we are in or invited to, and who is known to be in them. Their keys are kept elsewhere. */
import { z } from 'zod';
import { type GroupDescriptor, groupIdOf } from '../formats/invitation.ts';
import { idRanges } from '../formats/message-id.ts';
import { MAX_GROUPS } from '../limits.ts';
import { Refusal } from '../util/refusal.ts';
import { type Records, readAll, type Stored } from './records.ts';

const GROUPS = 'group/';
const MEMBERS = 'member/';
/** Anyone with an invitation can invent members. Past this many, the stranger heard from longest ago is forgotten. */
const MAX_MEMBERS = 2_000;

const groupRecord = z.object({
  /** The descriptor, under the name that vaults store it by. */
  charter: z.object({ announcements: z.boolean(), creator: z.string(), nonce: z.string(), name: z.string() }),
  joined: z.boolean(),
});

const memberRecord = z.object({
  group: z.string(),
  fingerprint: z.string(),
  /** As their last post gave it. */
  name: z.string(),
  /** Kept for each member, so that one cannot use up another's ids. */
  received: idRanges,
});
export type Member = z.infer<typeof memberRecord>;

export interface Group {
  id: string;
  descriptor: GroupDescriptor;
  /** False while we are only invited. */
  joined: boolean;
  members: Map<string, Member>;
}

export function mayPost({ descriptor }: Group, fingerprint: string): boolean {
  return !descriptor.announcements || descriptor.creator === fingerprint;
}

export class Groups {
  readonly #groups = new Map<string, Group>();
  readonly #records: Records;
  readonly #changed: (id: string) => void;
  readonly #matters: (fingerprint: string) => boolean;

  /** `changed` hears of joined groups only. A member who `matters` is never forgotten for want of room. */
  constructor(
    stored: Stored,
    records: Records,
    changed: (id: string) => void,
    matters: (fingerprint: string) => boolean,
  ) {
    this.#records = records;
    this.#matters = matters;
    this.#changed = changed;
    for (const { charter: descriptor, joined } of readAll(stored, GROUPS, groupRecord)) {
      const id = groupIdOf(descriptor);
      this.#groups.set(id, { id, descriptor, joined, members: new Map() });
    }
    for (const member of readAll(stored, MEMBERS, memberRecord)) {
      this.#groups.get(member.group)?.members.set(member.fingerprint, member);
    }
  }

  get(id: string): Group | undefined {
    return this.#groups.get(id);
  }

  joined(id: string): Group | undefined {
    const group = this.get(id);
    return group?.joined ? group : undefined;
  }

  require(id: string): Group {
    const group = this.joined(id);
    if (group) return group;
    throw new Refusal('unknownGroup', 'You are not in that group.');
  }

  all(): Group[] {
    return [...this.#groups.values()];
  }

  checkRoomFor(id: string): void {
    if (this.joined(id) || this.all().filter(({ joined }) => joined).length < MAX_GROUPS) return;
    throw new Refusal('tooManyGroups', `You can be in at most ${MAX_GROUPS} groups; leave one first.`);
  }

  /** Adds the group, or joins it if we were invited. */
  add(descriptor: GroupDescriptor, joined: boolean): Group {
    const id = groupIdOf(descriptor);
    const group = this.get(id) ?? { id, descriptor, joined: false, members: new Map() };
    if (joined) this.checkRoomFor(id);
    group.joined ||= joined;
    this.#groups.set(id, group);
    this.#records.put(GROUPS + id, { charter: descriptor, joined: group.joined });
    if (group.joined) this.#changed(id);
    this.noteMember(group, descriptor.creator);
    return group;
  }

  noteMember(
    group: Group,
    fingerprint: string,
    changes: Partial<Pick<Member, 'name' | 'received'>> = {},
  ): void {
    const old = group.members.get(fingerprint);
    const member = { group: group.id, fingerprint, name: '', received: [], ...old, ...changes };
    group.members.delete(fingerprint);
    group.members.set(fingerprint, member);
    this.#records.put(memberKey(group, fingerprint), member);
    for (const stalest of group.members.keys()) {
      if (group.members.size <= MAX_MEMBERS) break;
      if (stalest !== group.descriptor.creator && !this.#matters(stalest)) this.#forgetMember(group, stalest);
    }
    if (group.joined && old?.name !== member.name) this.#changed(group.id);
  }

  /** For when the key by which we knew them turns out to be another group's. */
  forgetMembers(group: Group): void {
    for (const fingerprint of group.members.keys())
      if (fingerprint !== group.descriptor.creator) this.#forgetMember(group, fingerprint);
  }

  delete(group: Group): void {
    this.#groups.delete(group.id);
    this.#records.delete(GROUPS + group.id);
    for (const fingerprint of group.members.keys()) this.#forgetMember(group, fingerprint);
    if (group.joined) this.#changed(group.id);
  }

  #forgetMember(group: Group, fingerprint: string): void {
    group.members.delete(fingerprint);
    this.#records.delete(memberKey(group, fingerprint));
  }
}

function memberKey({ id }: Group, fingerprint: string): string {
  return `${MEMBERS}${id}/${fingerprint}`;
}
