import type { commands } from '../../../core/api/settings.ts';
import type { CommandGroup, Context } from '../context.ts';

export function settingsCommands({ settings, mesh, emit }: Context): CommandGroup<typeof commands> {
  settings.onChange((current) => {
    mesh.node.clock.rule = current.voteRule;
    mesh.node.store.limit = current.storeMiB * 2 ** 20;
    mesh.handle({ type: 'configure', settings: current });
    emit({ event: 'settings', settings: current });
  });
  return { handlers: { settings: () => settings.current, configure: (changes) => settings.update(changes) } };
}
