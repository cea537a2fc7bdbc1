/** The nodes and neighbours of one measurement, all on loopback, and their removal afterwards. */
import { type ChildProcess, fork } from 'node:child_process';
import { once } from 'node:events';
import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Endpoint, Result } from '../../core/api.ts';
import { parseAddress } from '../links/address.ts';
import { ask } from '../node/ask.ts';
import { Peer } from './peer.ts';
import type { SubjectOptions, Usage } from './subject-process.ts';

export interface Subject extends Pick<Endpoint, 'call'> {
  listen: string;
  usage(watchStalls?: boolean): Promise<Usage>;
}

export interface Stage {
  node(role: SubjectOptions['role'], peers?: Subject[]): Promise<Subject>;
  peers(of: Subject, count: number): Promise<Peer[]>;
}

export async function onStage<Figures>(measure: (stage: Stage) => Promise<Figures>): Promise<Figures> {
  const folder = await mkdtemp(join(tmpdir(), 'fosam-bench-'));
  const children: ChildProcess[] = [];
  const peers: Peer[] = [];
  try {
    return await measure({
      node: (role, others = []) => {
        const profile = join(folder, String(children.length));
        const options: SubjectOptions = {
          profile,
          role,
          listen: '127.0.0.1:0',
          peers: others.map(({ listen }) => listen),
        };
        const child = fork(new URL('./bench-subject.js', import.meta.url), [JSON.stringify(options)]);
        children.push(child);
        return drive(child, role);
      },
      peers: async ({ listen }, count) => {
        const made = Array.from({ length: count }, () => new Peer(parseAddress(listen, 'dial')));
        peers.push(...made);
        await Promise.all(made.map((peer) => peer.greeted));
        return made;
      },
    });
  } finally {
    for (const peer of peers) peer.close();
    await Promise.all(children.map((child) => child.kill() && once(child, 'exit')));
    await rm(folder, { recursive: true, force: true });
  }
}

async function drive(child: ChildProcess, role: SubjectOptions['role']): Promise<Subject> {
  const pending = new Map<number, (result: Result) => void>();
  const died = once(child, 'exit').then(() => Promise.reject(new Error('A node under measurement stopped.')));
  let nextId = 0;
  await Promise.race([once(child, 'message'), died]);
  child.on('message', ({ id, result }: { id: number; result: Result }) => {
    pending.get(id)?.(result);
    pending.delete(id);
  });
  const call: Subject['call'] = (request) => {
    child.send({ id: nextId, request });
    return Promise.race([new Promise<Result>((resolve) => pending.set(nextId++, resolve)), died]);
  };
  if (role === 'chat') await ask({ call }, 'setName', { name: 'bench' });
  return {
    call,
    listen: (await ask({ call }, 'tcp', {})).listen ?? '',
    usage: async (watchStalls) => ((await call({ command: 'usage', watchStalls })) as { value: Usage }).value,
  };
}
