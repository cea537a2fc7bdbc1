/** The commands of the profile, and locking when its user has walked away. */
import type { commands } from '../../../core/api/profile.ts';
import type { Account } from '../account.ts';
import type { Context, Part } from '../context.ts';

export function profilePart(
  { options, settings, mesh, warn }: Context,
  account: Account,
): Part<typeof commands> {
  /** On the system clock, so that a sleep counts as idleness. Null while no window has been used. */
  let activeAt: number | null = null;

  function lockIfIdle(): void {
    const limit = settings.current.lockAfterMinutes * 60_000;
    if (activeAt === null || limit === 0 || Math.abs(mesh.now().system - activeAt) < limit) return;
    activeAt = null;
    if (account.messenger?.session.vault.protection === 'passphrase') account.lock().catch(warn);
  }

  return {
    handlers: {
      profile: () => account.view,
      setName: ({ name, passphrase }) => account.setName(name, passphrase),
      setPassphrase: ({ current, passphrase }) =>
        account.change(() => {
          const next = { passphrase: passphrase ?? undefined, keychain: options.keychain };
          return account.require().session.vault.reprotect(current, next);
        }),
      lock: () => account.lock(),
      unlock: ({ passphrase }) => account.unlock(passphrase),
      activity: () => {
        // The first touch after a sleep must not hide how long it was.
        lockIfIdle();
        activeAt = mesh.now().system;
        return null;
      },
      confirmDate: () => account.change(() => account.require().erase(true)),
      replaceKey: () => account.change(() => account.require().session.keys.replaceKey(mesh.now().system)),
      wipe: () => account.wipe(),
      setRelayMode: ({ on }) => account.setRelayMode(on),
    },
    tick: () => {
      lockIfIdle();
      account.tick();
    },
    stop: () => account.stop(),
  };
}
