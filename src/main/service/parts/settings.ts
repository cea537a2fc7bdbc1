import type { commands } from '../../../core/api/settings.ts';
import type { Context, Part } from '../context.ts';

export function settingsPart({ settings, mesh, emit }: Context): Part<typeof commands> {
  settings.onChange((current) => {
    mesh.node.clock.rule = current.voteRule;
    mesh.node.store.limit = current.storeMiB * 2 ** 20;
    emit({ event: 'settings', settings: current });
  });
  return { handlers: { settings: () => settings.current, configure: (changes) => settings.update(changes) } };
}
