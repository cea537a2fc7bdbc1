/** Throwaway nodes: each has a real vault in a temporary folder, and no radio. */
import { mkdtempSync } from 'node:fs';
import { rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { ask } from '../node/ask.ts';
import { type NodeOptions, startNode } from '../node/node.ts';

export type DemoOptions = Pick<NodeOptions, 'settingsFile' | 'spawnWorker'>;

interface ScratchNode {
  service: Awaited<ReturnType<typeof startNode>>;
  card: string;
}

export class Scratch {
  readonly #folder = mkdtempSync(join(tmpdir(), 'fosam-demo-'));
  readonly #options: DemoOptions;
  readonly #starts: Promise<ScratchNode['service']>[] = [];

  constructor({ settingsFile, spawnWorker }: DemoOptions) {
    this.#options = { settingsFile, spawnWorker };
  }

  async startNode(name: string, options: Pick<NodeOptions, 'clock' | 'workers'>): Promise<ScratchNode> {
    const profile = join(this.#folder, String(this.#starts.length));
    const start = startNode({ ...this.#options, ...options, profile, role: 'chat' });
    this.#starts.push(start);
    const service = await start;
    const made = await ask(service, 'setName', { name });
    if (made.phase !== 'open') throw new Error('A node of the demo was left without an identity.');
    return { service, card: made.card };
  }

  /** Stops every node, and removes all that they wrote. */
  async remove(): Promise<void> {
    await Promise.allSettled(this.#starts.map(async (start) => (await start).stop()));
    await rm(this.#folder, { recursive: true, force: true, maxRetries: 3 });
  }
}
