/** Bluetooth and discovery, as the settings and this run's command line ask for them. */
import { setTimeout as sleep } from 'node:timers/promises';
import { type commands, preferences, type Radio, type RadioChoices } from '../../../core/api/radio.ts';
import { Refusal } from '../../../core/util/refusal.ts';
import { bluetoothFindings, diagnose } from '../../doctor/diagnose.ts';
import { Bluetooth } from '../../links/ble/bluetooth.ts';
import { grantBluetooth } from '../../links/ble/linux/grant.ts';
import { SYSTEM } from '../../links/ble/sources.ts';
import { forkRadio } from '../../links/ble/spawn.ts';
import { Lan } from '../../links/lan/lan.ts';
import type { RadioOptions } from '../../links/radio-options.ts';
import type { TcpLinks } from '../../links/tcp.ts';
import type { CommandGroup, Context } from '../context.ts';
import { systemRandom } from '../system.ts';

const KEYS = Object.keys(preferences) as (keyof RadioChoices)[];
const WHERE_TO_LOOK = 'For the remedy, open Connections or run "fosam doctor".';
/** How long the doctor waits for a radio that is on its way up. */
const EXAMINATION = { rounds: 100, pauseMs: 100 };

export async function radioCommands(
  context: Context,
  tcpLinks: TcpLinks,
): Promise<CommandGroup<typeof commands>> {
  const { radio } = context.options;
  return radio ? withRadio(context, tcpLinks, radio) : withoutRadio();
}

function withoutRadio(): CommandGroup<typeof commands> {
  const refuse = (): never => {
    throw new Refusal('noRadio', 'This node uses neither Bluetooth nor discovery.');
  };
  return {
    handlers: {
      radio: () => null,
      configureRadio: refuse,
      takeAdapter: refuse,
      grantBluetooth: refuse,
      doctor: refuse,
    },
  };
}

function withRadio(context: Context, links: TcpLinks, options: RadioOptions): CommandGroup<typeof commands> {
  const { settings, mesh, emit } = context;
  const { hciSockets = [], spawn = forkRadio, ...fromFlags } = options;
  let overrides: Partial<RadioChoices> = fromFlags;
  let saved = settings.current;
  let shown = '';
  let stopped = false;
  const warnings = new Set<string>();

  const bluetooth = new Bluetooth(choices(), {
    attach: mesh.attach,
    spawn,
    random: systemRandom,
    hciSockets,
    isRelay: () => context.options.role === 'relay' || saved.relayMode,
  });
  const lan = new Lan({
    links,
    random: systemRandom,
    hasLinkWith: (host) =>
      mesh.neighbours().some(({ kind, address }) => kind === 'lan' && address.startsWith(`${host}:`)),
  });
  lan.follow(choices().lan);

  function choices(): RadioChoices {
    return Object.fromEntries(KEYS.map((key) => [key, overrides[key] ?? saved[key]])) as RadioChoices;
  }

  function view(): Radio {
    return { system: SYSTEM, choices: choices(), bluetooth: bluetooth.view(), lan: lan.view() };
  }

  function follow(): Radio {
    if (stopped) return view();
    bluetooth.follow(choices());
    lan.follow(choices().lan);
    const radio = view();
    if (shown !== JSON.stringify(radio)) emit({ event: 'radio', radio });
    shown = JSON.stringify(radio);
    return radio;
  }

  /** Each cause once, until Bluetooth has worked again. */
  function warn({ bluetooth: { state, adapters } }: Radio): void {
    const findings = bluetoothFindings(true, adapters);
    if (state === 'on' && findings.every(({ problem }) => !problem)) warnings.clear();
    if (state === 'off' || state === 'starting') return;
    for (const { adapter, problem, text } of findings) {
      if (!problem || warnings.has(`${adapter} ${problem}`)) continue;
      warnings.add(`${adapter} ${problem}`);
      const othersWork = state === 'on' && adapters.length > 1;
      const rest = othersWork ? `That concerns ${adapter} only.` : 'Links over a network still work.';
      emit({ event: 'warning', code: `bluetooth.${problem}`, text: `${text} ${rest} ${WHERE_TO_LOOK}` });
    }
  }

  settings.onChange((next) => {
    for (const key of KEYS) if (String(next[key]) !== String(saved[key])) delete overrides[key];
    saved = next;
    follow();
  });

  context.subscribe(({ event }) => {
    if (event !== 'wiped') return;
    // What the command line forbade stays forbidden; what it allowed is as forgotten as the settings.
    const { lan: _lan, bleTakeAdapter: _take, ...kept } = overrides;
    overrides = kept;
    bluetooth.renewAddress();
    follow();
  });

  context.radio = view;
  return {
    handlers: {
      radio: view,
      configureRadio: (changes) => {
        settings.update(changes);
        for (const key of KEYS) if (changes[key] !== undefined) delete overrides[key];
        if (changes.ble === false) delete overrides.bleTakeAdapter;
        return follow();
      },
      takeAdapter: () => {
        overrides.bleTakeAdapter = true;
        return follow();
      },
      grantBluetooth: async () => {
        await grantBluetooth('pkexec');
        bluetooth.retryNow();
        return view();
      },
      doctor: async () => {
        bluetooth.retryNow();
        const undecided = (): boolean =>
          bluetooth.view().adapters.some(({ state, pid }) => state !== 'on' && pid);
        for (let round = 0; round < EXAMINATION.rounds && undecided(); round++)
          await sleep(EXAMINATION.pauseMs);
        const adapters = bluetooth.view().adapters.map((adapter) => ({
          ...adapter,
          problem: adapter.state === 'starting' ? 'failed' : adapter.problem,
        }));
        return diagnose(choices().ble, adapters, {
          now: mesh.now().system,
          profile: context.options.profile,
          neighboursDisagree: mesh.node.clock.systemClock === 'suspect',
        });
      },
    },
    tick: () => warn(follow()),
    stop: () => {
      stopped = true;
      lan.follow(false);
      return bluetooth.stop();
    },
  };
}
