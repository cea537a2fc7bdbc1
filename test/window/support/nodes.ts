import { type ChildProcess, spawn } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { CLI, cleanUp, scratchFolder, startNode } from '../../support/process.ts';

export interface WindowedNode {
  url: string;
  stop(): Promise<unknown>;
}

/** A node that a test can drive by command as well as through its window. */
export type Person = Awaited<ReturnType<typeof startNode>> & {
  url: string;
  card: string;
  fingerprint: string;
};

async function stop(child: ChildProcess): Promise<void> {
  if (child.kill()) await once(child, 'exit');
}

/** The real nodes of one test, each serving its window. */
export class Nodes {
  readonly #folder = scratchFolder();
  readonly #children: ChildProcess[] = [];

  async relay(): Promise<WindowedNode & { address: string }> {
    const node = await startNode(['relay', '--listen', '127.0.0.1:0', '--ui', '0']);
    return { url: node.ui, address: node.listen, stop: node.stop };
  }

  /** Named already, and linked to `peer` if there is one. */
  async person(name: string, peer?: Person): Promise<Person> {
    const links = peer ? ['--peer', peer.listen] : ['--listen', '127.0.0.1:0'];
    const node = await startNode(['run', '--ui', '0', ...links]);
    const { card } = await node.call('setName', { name });
    return { ...node, card, url: node.ui };
  }

  /** Starts as a person would, without `--json`, which makes the key before the window can ask for it. */
  async run(profile: string, { skew = 0, passphrase = '' } = {}): Promise<WindowedNode> {
    const options = [
      '--profile',
      join(this.#folder, profile),
      '--clock-skew',
      `${skew}`,
      '--no-ble',
      '--ui',
      '0',
    ];
    const child = spawn(process.execPath, [CLI, 'run', ...options], {
      env: { ...process.env, FOSAM_PASSPHRASE: passphrase },
      stdio: ['ignore', 'pipe', 'inherit'],
    });
    this.#children.push(child);
    for await (const line of createInterface(child.stdout)) {
      const url = line.match(/http:\S+#token=[\w-]+/)?.[0];
      if (url) return { url, stop: () => stop(child) };
    }
    throw new Error('The node ended without printing the address of its window.');
  }

  async close(): Promise<void> {
    await Promise.all(this.#children.map(stop));
    await cleanUp();
  }
}
