import { type ChildProcess, spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createInterface } from 'node:readline';

const CLI = join(import.meta.dirname, '../../../out/main/cli.js');

export interface WindowedNode {
  url: string;
  stop(): Promise<void>;
}

async function stop(child: ChildProcess): Promise<void> {
  if (child.kill()) await once(child, 'exit');
}

/** Real nodes, started as a person starts them: without `--json`, which would skip the first run. */
export class Nodes {
  readonly #folder = mkdtempSync(join(tmpdir(), 'fosam-window-'));
  readonly #children: ChildProcess[] = [];

  /** The same `profile` gives the same identity again. */
  async start(
    command: 'run' | 'relay',
    profile: string,
    options: string[] = [],
    passphrase?: string,
  ): Promise<WindowedNode> {
    const args = [
      CLI,
      command,
      '--profile',
      join(this.#folder, profile),
      '--no-ble',
      '--ui',
      '0',
      ...options,
    ];
    const env = { ...process.env, FOSAM_PASSPHRASE: passphrase };
    const child = spawn(process.execPath, args, { env, stdio: ['ignore', 'pipe', 'inherit'] });
    this.#children.push(child);
    for await (const line of createInterface(child.stdout)) {
      const url = line.match(/http:\S+#token=[\w-]+/)?.[0];
      if (url) return { url, stop: () => stop(child) };
    }
    throw new Error('The node ended without printing the address of its window.');
  }

  async close(): Promise<void> {
    await Promise.all(this.#children.map(stop));
    rmSync(this.#folder, { recursive: true });
  }
}
