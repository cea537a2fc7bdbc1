/** The addresses that the user asked to listen on and to dial. */
import { networkInterfaces } from 'node:os';
import type { commands, Tcp } from '../../../core/api/tcp.ts';
import { MAX_TCP_LINKS } from '../../../core/limits.ts';
import { messageOf } from '../../../core/util/refusal.ts';
import { type Address, formatAddress, parseAddress } from '../../links/address.ts';
import { type Listener, type PeerState, type TcpLinks, tooManyLinks } from '../../links/tcp.ts';
import type { CommandGroup, Context } from '../context.ts';

export async function tcpCommands(context: Context, links: TcpLinks): Promise<CommandGroup<typeof commands>> {
  const { options, settings, emit, warn } = context;
  const peers = new Map<string, { state: PeerState; stop(): void }>();
  let listener: Listener | undefined;
  let listenError: string | null = null;
  let retrying = false;

  function view(): Tcp {
    return {
      listen: listener ? formatAddress(listener.address) : null,
      listenError,
      reachableAt: listener ? reachableAt(listener.address) : [],
      peers: [...peers].map(([address, { state }]) => ({ address, ...state })),
    };
  }

  function changed(): Tcp {
    const tcp = view();
    emit({ event: 'tcp', tcp });
    return tcp;
  }

  function dial(text: string): string {
    const address = parseAddress(text, 'dial');
    const name = formatAddress(address);
    if (peers.has(name)) return name;
    if (peers.size >= MAX_TCP_LINKS) throw tooManyLinks();
    const stop = links.dial(address, 'tcp', (state) => {
      const peer = peers.get(name);
      if (!peer || (peer.state.state === state.state && peer.state.error === state.error)) return;
      peer.state = state;
      changed();
    });
    peers.set(name, { state: { state: 'connecting', error: null }, stop });
    return name;
  }

  function hangUp(name: string): void {
    peers.get(name)?.stop();
    peers.delete(name);
  }

  /** The old listener goes on if the new address is refused. */
  async function listen(text: string | null): Promise<void> {
    const address = text === null ? undefined : parseAddress(text, 'listen');
    if (address && listener && formatAddress(address) === formatAddress(listener.address)) return;
    const next = address && (await links.listen(address, 'tcp'));
    listener?.close();
    listener = next;
    listenError = null;
  }

  /** The remembered port may be busy for a while, or its network not yet up. */
  async function listenAgain(): Promise<void> {
    retrying = true;
    try {
      const next = await links.listen(parseAddress(settings.current.listen ?? '', 'listen'), 'tcp');
      // A `listen` or a wipe may have come meanwhile.
      if (listenError === null) return next.close();
      listener = next;
      listenError = null;
      changed();
    } finally {
      retrying = false;
    }
  }

  function stop(): void {
    listenError = null;
    [...peers.keys()].forEach(hangUp);
    listener?.close();
    listener = undefined;
  }

  try {
    // An address given for this run must work. A remembered one may have outlived its network.
    if (options.listen) await listen(options.listen);
    else listenError = await listen(settings.current.listen).then(() => null, messageOf);
    [...(options.peers ?? []), ...settings.current.peers].forEach(dial);
  } catch (error) {
    stop();
    throw error;
  }

  context.subscribe(({ event }) => {
    if (event !== 'wiped') return;
    stop();
    changed();
  });

  return {
    handlers: {
      tcp: view,
      connect: ({ address }) => {
        settings.update({ peers: [...new Set([...settings.current.peers, dial(address)])] });
        return changed();
      },
      disconnect: ({ address }) => {
        const name = formatAddress(parseAddress(address, 'dial'));
        hangUp(name);
        settings.update({ peers: settings.current.peers.filter((other) => other !== name) });
        return changed();
      },
      listen: async ({ address }) => {
        await listen(address);
        settings.update({ listen: address });
        return changed();
      },
    },
    tick: () => {
      if (listenError !== null && !retrying) listenAgain().catch(warn);
    },
    stop,
  };
}

function reachableAt({ host, port }: Address): string[] {
  if (host !== '0.0.0.0' && host !== '::') return [formatAddress({ host, port })];
  return Object.values(networkInterfaces())
    .flatMap((addresses) => addresses ?? [])
    .filter(({ internal, family }) => !internal && family === 'IPv4')
    .map(({ address }) => formatAddress({ host: address, port }));
}
