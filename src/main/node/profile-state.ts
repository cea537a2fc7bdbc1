/** The profile's life: new, creating, open, locked, wiped. The mesh runs on through all of it. */
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import type { Profile } from '../../core/api/profile.ts';
import type { Chat } from '../../core/chat/chat.ts';
import { ownName } from '../../core/chat/names.ts';
import { cardToText } from '../../core/formats/card-text.ts';
import { Refusal } from '../../core/util/refusal.ts';
import { Mutex } from '../mutex.ts';
import { KEY_FILE } from '../vault/files.ts';
import { lockProfile, type ProfileLock } from '../vault/profile-lock.ts';
import { wrongPassphrase } from '../vault/protection.ts';
import { wipeProfile } from '../vault/wipe.ts';
import type { Context } from './context.ts';
import { Messenger } from './messenger.ts';
import { OpenProfile, type OpenProfileOptions } from './open-profile.ts';

type Closed = Exclude<Profile, { phase: 'open' }>;

const NOT_OPEN: Record<Closed['phase'], string> = {
  new: 'This profile has no identity yet.',
  creating: 'The identity is still being made.',
  locked: 'The profile is locked.',
  relay: 'A relay has no identity.',
};

export class ProfileState {
  readonly #context: Context;
  #state: Closed | Messenger = { phase: 'new' };
  #lock: ProfileLock | undefined;
  /** Held only until there is a vault that it has opened. */
  #passphrase: string | undefined;
  readonly #mutex = new Mutex();
  #lastTold = '';

  constructor(context: Context, passphrase: string | undefined) {
    this.#context = context;
    this.#passphrase = passphrase;
  }

  get messenger(): Messenger | undefined {
    return this.#state instanceof Messenger ? this.#state : undefined;
  }

  /** The messenger, or a refusal that says why there is none. */
  require(): Messenger {
    if (this.#state instanceof Messenger) return this.#state;
    throw new Refusal(this.#state.phase === 'locked' ? 'locked' : 'noIdentity', NOT_OPEN[this.#state.phase]);
  }

  get chat(): Chat {
    return this.require().session.chat;
  }

  /** Changes the chat, and answers once that is stored. */
  async edit(work: (chat: Chat) => void): Promise<null> {
    const { session } = this.require();
    work(session.chat);
    await session.save();
    return null;
  }

  get view(): Profile {
    if (!(this.#state instanceof Messenger)) return this.#state;
    const { keys, vault } = this.#state.session;
    return {
      phase: 'open',
      name: keys.card.name,
      fingerprint: keys.card.fingerprint,
      card: cardToText(keys.card),
      protection: vault.protection,
      dateInDoubt: keys.dateInDoubt ? { lastSeen: keys.lastSeen } : null,
    };
  }

  start(): Promise<Profile> {
    return this.change(async () => {
      const { options, settings } = this.#context;
      const exists = existsSync(join(options.profile, KEY_FILE));
      if (options.role === 'relay' || (settings.current.relayMode && !exists)) {
        this.#state = { phase: 'relay' };
        return;
      }
      this.#claim();
      if (!exists) return;
      await this.#open().catch((error: unknown) => {
        if (!(error instanceof Refusal) || error.code !== 'needsPassphrase') throw error;
        this.#state = { phase: 'locked' };
      });
    });
  }

  setName(given: string, passphrase: string | undefined): Promise<Profile> {
    return this.change(async () => {
      const name = ownName(given);
      if (this.view.phase !== 'new') {
        const { vault, keys } = this.require().session;
        if (passphrase) await vault.reprotect(undefined, { passphrase });
        await keys.rename(name);
        return this.chat.views.renamed(keys.card.fingerprint);
      }
      this.#claim();
      const onProgress = (progress: number): void => this.#become({ phase: 'creating', progress });
      onProgress(0);
      await this.#open(passphrase, { name, now: this.#context.mesh.now().system, onProgress }).catch(
        (error: unknown) => {
          this.#state = { phase: 'new' };
          throw error;
        },
      );
    });
  }

  unlock(passphrase: string): Promise<Profile> {
    return this.change(async () => {
      if (this.view.phase !== 'locked') return;
      if (!passphrase) throw wrongPassphrase();
      await this.#open(passphrase);
    });
  }

  lock(): Promise<Profile> {
    return this.change(async () => {
      if (this.view.phase === 'locked') return;
      const messenger = this.require();
      if (messenger.session.vault.protection !== 'passphrase') {
        throw new Refusal('noPassphrase', 'Set a passphrase first: without one, anyone could unlock.');
      }
      // Nothing can be erased while locked, so do it now.
      await messenger.erase(false).catch(this.#context.warn);
      await this.#close({ phase: 'locked' }, 'save');
    });
  }

  wipe(): Promise<Profile> {
    return this.change(() => this.#wipe('self'));
  }

  setRelayMode(on: boolean): Promise<Profile> {
    return this.change(async () => {
      const { options, settings } = this.#context;
      if (options.role === 'relay') throw new Refusal('relayOnly', 'This node was started as a relay.');
      if (this.view.phase !== 'new' && this.view.phase !== 'relay') {
        throw new Refusal(
          'hasIdentity',
          'A relay keeps no identity: wipe this profile first, or use another.',
        );
      }
      settings.update({ relayMode: on });
      this.#state = { phase: on ? 'relay' : 'new' };
    });
  }

  tick(): void {
    if (this.#lock?.wiped()) {
      this.#release();
      this.change(() => this.#wipe('other')).catch(this.#context.warn);
    }
    void this.messenger?.tick().then(() => this.#tell());
  }

  async stop(): Promise<void> {
    await this.#mutex.idle();
    await this.messenger?.flush();
    await this.#close({ phase: 'locked' }, 'save');
    this.#release();
  }

  /** Runs one change of the profile at a time, and tells of the result. */
  async change(work: () => Promise<void>): Promise<Profile> {
    await this.#mutex.run(() => work().finally(() => this.#tell()));
    return this.view;
  }

  async #wipe(by: 'self' | 'other'): Promise<void> {
    const { options, settings, emit } = this.#context;
    await this.#close({ phase: options.role === 'relay' ? 'relay' : 'new' }, 'discard');
    this.#passphrase = undefined;
    this.#release();
    await wipeProfile(options.profile);
    settings.forget();
    emit({ event: 'wiped', by });
  }

  #claim(): void {
    this.#lock ??= lockProfile(this.#context.options.profile);
  }

  #release(): void {
    this.#lock?.release();
    this.#lock = undefined;
  }

  async #open(typed?: string, create?: OpenProfileOptions['create']): Promise<void> {
    const { options, settings, mesh, emit, warn } = this.#context;
    const passphrase = typed || this.#passphrase;
    const session = await OpenProfile.open({
      ...options,
      folder: options.profile,
      credentials: { passphrase, keychain: options.keychain },
      create,
      // What was still being stored when the profile locked is not shown.
      emit: (event) => this.messenger && emit(event),
      withdraw: (id) => mesh.handle({ type: 'withdraw', id }),
    });
    this.#passphrase = session ? undefined : passphrase;
    if (!session) return this.#become({ phase: 'new' });
    const messenger = new Messenger(session, mesh, () => settings.current, warn);
    await messenger.tick();
    // Only after that erasure is anything in the store tried.
    this.#state = messenger;
    messenger.start();
  }

  async #close(next: Closed, how: 'save' | 'discard'): Promise<void> {
    const { messenger } = this;
    messenger?.stop();
    this.#state = next;
    await messenger?.session.close(how);
  }

  #become(state: Closed): void {
    this.#state = state;
    this.#tell();
  }

  #tell(): void {
    const profile = this.view;
    const told = JSON.stringify(profile);
    if (told !== this.#lastTold) this.#context.emit({ event: 'profile', profile });
    this.#lastTold = told;
  }
}
