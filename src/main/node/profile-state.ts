/** The profile's life: new, creating, open, locked, wiped. The mesh runs on through all of it. */
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';
import type { Profile } from '../../core/api/profile.ts';
import type { ApiEvent } from '../../core/api.ts';
import type { Chat } from '../../core/chat/chat.ts';
import type { Entry } from '../../core/chat/history.ts';
import { ownName } from '../../core/chat/names.ts';
import { cardToText } from '../../core/formats/card-text.ts';
import type { Messenger } from '../../core/messenger/messenger.ts';
import { Refusal } from '../../core/util/refusal.ts';
import { Mutex } from '../mutex.ts';
import { KEY_FILE } from '../vault/files.ts';
import { readKeyFile } from '../vault/key-file.ts';
import { lockProfile, type ProfileLock } from '../vault/profile-lock.ts';
import { type Credentials, Duress, wrongPassphrase } from '../vault/protection.ts';
import { destroyRoot, wipeProfile } from '../vault/wipe.ts';
import type { Context } from './context.ts';
import { codeOf } from './dispatch.ts';
import { decoyName } from './duress.ts';
import { OpenProfile, type OpenProfileOptions } from './open-profile.ts';
import { ScreenLock } from './screen-lock.ts';

type Closed = Exclude<Profile, { phase: 'open' }>;

const KEYCHAIN_PATIENCE_MS = 1_000;

const NOT_OPEN: Record<Closed['phase'], string> = {
  new: 'This profile has no identity yet.',
  creating: 'The identity is still being made.',
  locked: 'The profile is locked.',
  relay: 'A relay has no identity.',
};

export class ProfileState {
  readonly #context: Context;
  #state: Closed | OpenProfile = { phase: 'new' };
  #screenLock: ScreenLock | undefined;
  #folderLock: ProfileLock | undefined;
  /** Held only until there is a vault that it has opened. */
  #passphrase: string | undefined;
  readonly #mutex = new Mutex();
  #lastTold = '';
  #justStarted = true;
  #stopped = false;

  constructor(context: Context, passphrase: string | undefined) {
    this.#context = context;
    this.#passphrase = passphrase;
  }

  /** Absent under either lock. Every command reaches the profile through here. */
  get open(): OpenProfile | undefined {
    return this.#screenLock ? undefined : this.#running;
  }

  /** For its counters, which are as private as the profile. */
  get messenger(): Messenger | undefined {
    return this.open && this.#context.mesh.messenger;
  }

  get isScreenLocked(): boolean {
    return this.#screenLock !== undefined;
  }

  /** The open profile, or a refusal that says why there is none. */
  require(): OpenProfile {
    if (this.open) return this.open;
    const { phase } = this.view as Closed;
    throw new Refusal(phase === 'locked' ? 'locked' : 'noIdentity', NOT_OPEN[phase]);
  }

  get chat(): Chat {
    return this.require().chat;
  }

  /** Changes the chat, and answers once that is stored. */
  async edit(work: (chat: Chat) => void): Promise<null> {
    const profile = this.require();
    work(profile.chat);
    await profile.save();
    return null;
  }

  /** Stores new messages, and then starts them on their way. */
  async send(entries: Entry[]): Promise<void> {
    await this.require().enqueue(entries);
    this.#context.mesh.handle({ type: 'written' });
  }

  get view(): Profile {
    if (!(this.#state instanceof OpenProfile)) return this.#state;
    if (this.#screenLock) return { phase: 'locked', keepReceiving: true };
    const { card } = this.#state.keys;
    const { keys } = this.#context.mesh.messenger;
    return {
      phase: 'open',
      name: card.name,
      fingerprint: card.fingerprint,
      card: cardToText(card),
      protection: this.#state.vault.protection,
      ...(this.#state.chat.serialInUse() > card.serial && { cardSuperseded: true }),
      dateInDoubt: keys?.dateInDoubt ? { lastSeen: keys.lastSeen } : null,
    };
  }

  /** The keychain may ask the user, or hang. The node then starts without it, and opens when it answers. */
  async start(): Promise<void> {
    const { options, settings, warn } = this.#context;
    const exists = existsSync(join(options.profile, KEY_FILE));
    if (options.role === 'relay' || (settings.current.relayMode && !exists))
      return this.#become({ phase: 'relay' });
    this.#claim();
    if (!exists) return this.#tell();
    const asksKeychain =
      options.keychain &&
      (await readKeyFile(options.profile).catch(() => null))?.slot.protection.kind === 'keychain';
    this.#state = asksKeychain ? { phase: 'locked', keychain: true } : { phase: 'locked' };
    const opened = this.change(() => this.#unlessDuress(this.#open())).catch((error: unknown) => {
      const code = codeOf(error);
      if (code === 'keychainRefused') warn(error);
      else if (code !== 'needsPassphrase') throw error;
    });
    if (!asksKeychain) return void (await opened);
    await Promise.race([opened, delay(KEYCHAIN_PATIENCE_MS, undefined, { ref: false })]);
    opened.catch(warn);
  }

  setName(given: string, passphrase: string | undefined): Promise<Profile> {
    return this.change(async () => {
      const name = ownName(given);
      if (this.view.phase !== 'new') {
        const { vault, keys, chat } = this.require();
        if (passphrase) await vault.reprotect(undefined, { passphrase });
        await keys.rename(name);
        return chat.views.renamed(keys.card.fingerprint);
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
      const { view } = this;
      if (view.phase !== 'locked') return;
      if (!passphrase && !view.keychain) throw wrongPassphrase();
      await this.#unlessDuress(this.#screenLock ? this.#unlockScreen(passphrase) : this.#open(passphrase));
      this.#reveal();
    });
  }

  /** The screen lock never takes the place of the full one. */
  lock(keepReceiving: boolean): Promise<Profile> {
    return this.change(async () => {
      const { mesh, settings } = this.#context;
      if (this.view.phase === 'locked' && !this.#screenLock) return;
      const { vault, chat } = this.#running ?? this.require();
      if (vault.protection !== 'passphrase') {
        throw new Refusal('noPassphrase', 'Set a passphrase first: without one, anyone could unlock.');
      }
      chat.views.conceal();
      if (keepReceiving && !settings.current.alwaysFullLock)
        this.#screenLock ??= new ScreenLock(mesh.now().monotonic);
      else await this.#lockFully();
    });
  }

  wipe(): Promise<Profile> {
    this.#destroyRoot();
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
    const { mesh, settings, warn } = this.#context;
    if (this.#folderLock?.wiped()) {
      this.#release();
      this.change(() => this.#wipe('other')).catch(warn);
    }
    if (
      this.#screenLock &&
      (this.#screenLock.isSpent(mesh.now().monotonic) || settings.current.alwaysFullLock)
    )
      this.lock(false).catch(warn);
    // What waited through a restart is told only now, when there is someone to listen.
    if (this.#justStarted) this.#reveal();
    this.#justStarted = false;
    this.#tell();
  }

  async stop(): Promise<void> {
    // A keychain that has not answered may never do so.
    if (!('keychain' in this.view)) await this.#mutex.idle();
    this.#stopped = true;
    // What was held back for order is still told.
    this.#running?.chat.close();
    await this.#running?.save().catch(this.#context.warn);
    await this.#close({ phase: 'locked' }, 'save');
    this.#release();
  }

  /** Runs one change of the profile at a time, and tells of the result. */
  async change(work: () => Promise<void>): Promise<Profile> {
    await this.#mutex.run(() => work().finally(() => this.#tell()));
    return this.view;
  }

  /** Also under the screen lock. */
  get #running(): OpenProfile | undefined {
    return this.#state instanceof OpenProfile ? this.#state : undefined;
  }

  async #lockFully(): Promise<void> {
    // Nothing can be erased under the full lock, so do it now. If that fails, the messenger has warned of it.
    await this.#context.mesh.erase(false).catch(() => undefined);
    await this.#close({ phase: 'locked' }, 'save');
  }

  async #unlockScreen(passphrase: string): Promise<void> {
    const lock = this.#screenLock as ScreenLock;
    try {
      await this.#running?.vault.verify(passphrase);
    } catch (error) {
      if (error instanceof Duress) throw error;
      lock.wrongPassphrases++;
      if (lock.isSpent(this.#context.mesh.now().monotonic)) await this.#lockFully();
      throw error;
    }
    this.#screenLock = undefined;
    this.#tell();
    lock.held.forEach(this.#context.emit);
  }

  /** Tells of what has come under the screen lock. */
  #reveal(): void {
    this.open?.chat.views.reveal();
    this.open?.save().catch(this.#context.warn);
  }

  /** The duress passphrase destroys the profile and opens an empty one, and no event tells of that. */
  async #unlessDuress(opening: Promise<void>): Promise<void> {
    const { options, settings, mesh } = this.#context;
    try {
      await opening;
    } catch (error) {
      if (!(error instanceof Duress)) throw error;
      this.#destroyRoot();
      await this.#close(this.view as Closed, 'discard');
      this.#release();
      await wipeProfile(options.profile);
      // A window that changed its language or its theme would be a sign.
      settings.update({ ...settings.current, peers: [] });
      this.#claim();
      await this.#openWith(error.credentials, { name: decoyName(), now: mesh.now().system });
      this.#passphrase = undefined;
    }
  }

  /** Before anything else, and waiting for nothing. */
  #destroyRoot(): void {
    try {
      destroyRoot(this.#context.options.profile);
    } catch {
      // `wipeProfile` tries again, and reports the failure.
    }
  }

  async #wipe(by: 'self' | 'other'): Promise<void> {
    const { options, settings, emit, warn } = this.#context;
    await this.#close({ phase: options.role === 'relay' ? 'relay' : 'new' }, 'discard');
    this.#passphrase = undefined;
    this.#release();
    try {
      await wipeProfile(options.profile, warn);
    } finally {
      settings.forget();
      emit({ event: 'wiped', by });
    }
  }

  #claim(): void {
    this.#folderLock ??= lockProfile(this.#context.options.profile);
  }

  #release(): void {
    this.#folderLock?.release();
    this.#folderLock = undefined;
  }

  async #open(typed?: string, create?: OpenProfileOptions['create']): Promise<void> {
    const passphrase = typed || this.#passphrase;
    await this.#openWith({ passphrase, keychain: this.#context.options.keychain }, create);
    this.#passphrase = this.#running ? undefined : passphrase;
  }

  async #openWith(credentials: Credentials, create: OpenProfileOptions['create']): Promise<void> {
    const { options, settings, mesh } = this.#context;
    const profile: OpenProfile | null = await OpenProfile.open({
      ...options,
      folder: options.profile,
      credentials,
      create,
      // What was still being stored when the profile closed is not shown.
      emit: (event) => profile === this.#running && this.#emitPrivately(event),
    });
    if (!profile) return this.#become({ phase: 'new' });
    if (this.#stopped) return profile.close('discard');
    await mesh.unlock(profile, settings.current);
    this.#state = profile;
  }

  #emitPrivately(event: ApiEvent): void {
    if (this.#screenLock && event.event !== 'messageWaiting') this.#screenLock.held.push(event);
    else this.#context.emit(event);
  }

  async #close(next: Closed, how: 'save' | 'discard'): Promise<void> {
    const profile = this.#running;
    this.#context.mesh.lock();
    this.#state = next;
    this.#screenLock = undefined;
    await profile?.close(how);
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
