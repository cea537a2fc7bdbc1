/** A real full disk and a real read-only one, on a small tmpfs. */
import { spawnSync } from 'node:child_process';
import { rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { snapshot } from '../support/files.ts';
import { onVirtualTime, pass, passUntil, startLocal } from '../support/local-nodes.ts';
import { fosam, scratchFolder } from '../support/process.ts';

onVirtualTime();

async function onSmallDisk(context, work) {
  const disk = scratchFolder();
  const mounted = spawnSync('mount', ['-t', 'tmpfs', '-o', 'size=1m', 'tmpfs', disk]).status === 0;
  context.skip(!mounted, 'mounting a tmpfs takes root on Linux');
  try {
    await work(disk, () =>
      expect(() => writeFileSync(join(disk, 'filler'), Buffer.alloc(2 ** 21))).toThrow('ENOSPC'),
    );
  } finally {
    spawnSync('umount', ['--lazy', disk]);
  }
}

test('on a full disk a message is refused by name, nothing is lost, and erasure goes on', (context) =>
  onSmallDisk(context, async (disk, fill) => {
    const other = await startLocal({ name: 'B' });
    const node = await startLocal({ name: 'A', profile: join(disk, 'profile') });
    await node.call('addContact', { card: other.card });
    const send = (text) => node.request('send', { to: other.fingerprint, text: text.padEnd(9000) });
    await send('before');
    fill();
    expect(await send('refused')).toMatchObject({
      code: 'diskFull',
      error: expect.stringContaining('is full'),
    });
    expect(await node.request('configure', { theme: 'dark' })).toMatchObject({ code: 'diskFull' });
    await pass(60_000);
    await passUntil(async () => {
      const { epoch, oldestEpoch } = await node.call('status');
      return oldestEpoch === epoch - 1;
    });

    rmSync(join(disk, 'filler'));
    await send('after');
    await node.stop();
    const again = await startLocal({ profile: node.profile });
    const texts = (await again.call('messages', { conversation: other.fingerprint })).map(({ text }) =>
      text.trim(),
    );
    expect([again.card, texts]).toEqual([node.card, ['before', 'after']]);
  }));

test('no identity is made on a full disk, and one can be made once there is room', (context) =>
  onSmallDisk(context, async (disk, fill) => {
    const node = await startLocal({ profile: join(disk, 'profile') });
    fill();
    expect(await node.request('setName', { name: 'A' })).toMatchObject({ code: 'diskFull' });
    rmSync(join(disk, 'filler'));
    expect(await node.call('setName', { name: 'A' })).toMatchObject({ phase: 'open' });
  }));

test('a read-only profile is refused by name', (context) =>
  onSmallDisk(context, async (disk) => {
    const node = await startLocal({ name: 'A', profile: join(disk, 'profile') });
    await node.stop();
    const before = snapshot(node.profile);
    expect(spawnSync('mount', ['-o', 'remount,ro', disk]).status).toBe(0);
    expect(await fosam(['card', '--profile', node.profile])).toMatchObject({
      code: 1,
      stderr: expect.stringContaining('read-only'),
    });
    expect(snapshot(node.profile)).toEqual(before);
  }));
