/** The commands of the profile, and locking when its user has walked away. */
import type { commands } from '../../../core/api/profile.ts';
import type { CommandGroup, Context } from '../context.ts';
import type { ProfileState } from '../profile-state.ts';

/** The system clock moving this far between two ticks means that the machine has slept. */
const SLEEP_MS = 60_000;

export function profileCommands(
  { options, settings, mesh, emit, warn }: Context,
  profileState: ProfileState,
): CommandGroup<typeof commands> {
  /** On the system clock, so that a sleep counts as idleness. Null while no window has been used. */
  let activeAt: number | null = null;
  let warnedOfSerial = 0;
  let checkedAt = mesh.now().system;

  /** Idleness gives the screen lock. A laptop that has slept may have changed hands, and gets the full one. */
  function lockIfLeft(): void {
    const { system } = mesh.now();
    const slept = Math.abs(system - checkedAt) >= SLEEP_MS;
    checkedAt = system;
    const limit = settings.current.lockAfterMinutes * 60_000;
    const idle = activeAt !== null && limit > 0 && Math.abs(system - activeAt) >= limit;
    if (idle) activeAt = null;
    const due = profileState.isScreenLocked
      ? slept
      : idle && profileState.open?.vault.protection === 'passphrase';
    if (due) profileState.lock(!slept).catch(warn);
  }

  /** Once for each newer card that is heard of. */
  function warnIfSuperseded(): void {
    const { chat, keys } = profileState.open ?? {};
    const serial = chat?.serialInUse() ?? 0;
    if (!keys || serial <= keys.card.serial || serial === warnedOfSerial) return;
    warnedOfSerial = serial;
    const text =
      'A contact has a newer card of yours than this profile does, so it is an older copy and may miss their messages. Replace your key, then write to your contacts.';
    emit({ event: 'warning', code: 'cardSuperseded', text });
  }

  return {
    handlers: {
      profile: () => profileState.view,
      setName: ({ name, passphrase }) => profileState.setName(name, passphrase),
      setPassphrase: ({ current, passphrase }) =>
        profileState.change(() => {
          const next = { passphrase: passphrase ?? undefined, keychain: options.keychain };
          return profileState.require().vault.reprotect(current, next);
        }),
      setDuressPassphrase: ({ current, passphrase }) =>
        profileState.change(() => profileState.require().vault.setDuress(current, passphrase)),
      lock: ({ keepReceiving }) => profileState.lock(keepReceiving),
      unlock: ({ passphrase }) => profileState.unlock(passphrase),
      activity: () => {
        // The first touch after a sleep must not hide how long it was.
        lockIfLeft();
        activeAt = mesh.now().system;
        return null;
      },
      confirmDate: () =>
        profileState.change(() => {
          profileState.require();
          return mesh.erase(true);
        }),
      replaceKey: () =>
        profileState.change(async () => {
          const { keys, chat } = profileState.require();
          await keys.replaceKey(mesh.now().system, chat.serialInUse());
          mesh.handle({ type: 'keyReplaced', keys: keys.erasureState });
        }),
      wipe: () => profileState.wipe(),
      setRelayMode: ({ on }) => profileState.setRelayMode(on),
    },
    tick: () => {
      lockIfLeft();
      profileState.tick();
      warnIfSuperseded();
    },
    stop: () => profileState.stop(),
  };
}
