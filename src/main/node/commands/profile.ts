/** The commands of the profile, and locking when its user has walked away. */
import type { commands } from '../../../core/api/profile.ts';
import type { CommandGroup, Context } from '../context.ts';
import type { ProfileState } from '../profile-state.ts';

export function profileCommands(
  { options, settings, mesh, warn }: Context,
  profileState: ProfileState,
): CommandGroup<typeof commands> {
  /** On the system clock, so that a sleep counts as idleness. Null while no window has been used. */
  let activeAt: number | null = null;

  function lockIfIdle(): void {
    const limit = settings.current.lockAfterMinutes * 60_000;
    if (activeAt === null || limit === 0 || Math.abs(mesh.now().system - activeAt) < limit) return;
    activeAt = null;
    if (profileState.messenger?.session.vault.protection === 'passphrase') profileState.lock().catch(warn);
  }

  return {
    handlers: {
      profile: () => profileState.view,
      setName: ({ name, passphrase }) => profileState.setName(name, passphrase),
      setPassphrase: ({ current, passphrase }) =>
        profileState.change(() => {
          const next = { passphrase: passphrase ?? undefined, keychain: options.keychain };
          return profileState.require().session.vault.reprotect(current, next);
        }),
      lock: () => profileState.lock(),
      unlock: ({ passphrase }) => profileState.unlock(passphrase),
      activity: () => {
        // The first touch after a sleep must not hide how long it was.
        lockIfIdle();
        activeAt = mesh.now().system;
        return null;
      },
      confirmDate: () => profileState.change(() => profileState.require().erase(true)),
      replaceKey: () =>
        profileState.change(() => profileState.require().session.keys.replaceKey(mesh.now().system)),
      wipe: () => profileState.wipe(),
      setRelayMode: ({ on }) => profileState.setRelayMode(on),
    },
    tick: () => {
      lockIfIdle();
      profileState.tick();
    },
    stop: () => profileState.stop(),
  };
}
