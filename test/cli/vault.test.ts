import { existsSync, mkdirSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, expect, test } from 'vitest';
import { cleanUp, fosam, scratchFolder, startNode, until } from '../support/process.ts';

afterAll(cleanUp);

const under = (passphrase) => ({ env: { FOSAM_PASSPHRASE: passphrase } });

test('a passphrase is set, needed, changed and removed', async () => {
  const at = ['--profile', join(scratchFolder(), 'profile')];
  const { stdout: card } = await fosam(['card', ...at], under('first'));
  for (const command of [['card'], ['run', '--json', '--no-ble']]) {
    expect(await fosam([...command, ...at])).toMatchObject({
      code: 1,
      stdout: '',
      stderr: expect.stringContaining('FOSAM_PASSPHRASE'),
    });
  }
  await fosam(['passphrase', ...at], { ...under('first'), input: 'second\r\n' });
  expect(await fosam(['card', ...at], under('first'))).toMatchObject({
    code: 1,
    stderr: 'fosam: The passphrase is wrong.\n',
  });
  await fosam(['passphrase', '--remove', ...at], under('second'));
  const node = await startNode(['run', ...at]);
  expect(node.card).toBe(card.trim());
  await until(() => node.stderr().includes('unprotected'));
});

test('wipe needs --yes, and then destroys a profile that is in use; nothing private was logged', async () => {
  const b = await startNode(['run', '--listen', '127.0.0.1:0'], under('secret'));
  const a = await startNode(['run', '--peer', b.listen]);
  await a.call('setName', { name: 'Marker' });
  await a.call('addContact', { card: b.card });
  await a.call('send', { to: b.fingerprint, text: 'marker' });
  await until(() => b.texts().length > 0);

  expect(await fosam(['wipe', '--profile', b.profile])).toMatchObject({
    code: 1,
    stderr: expect.stringContaining('--yes'),
  });
  expect(existsSync(join(b.profile, 'vault.key'))).toBe(true);
  expect((await fosam(['wipe', '--yes', '--profile', b.profile])).code).toBe(0);
  await until(() => b.events.some(({ event, by }) => event === 'wiped' && by === 'other'));
  expect(await b.request('conversations')).toMatchObject({ code: 'noIdentity' });
  expect([await b.stop(), existsSync(b.profile)]).toEqual([0, false]);
  expect(a.stderr() + b.stderr()).not.toMatch(
    new RegExp(`marker|secret|${a.fingerprint}|${b.fingerprint}`, 'i'),
  );
});

test('wipe refuses a folder that was never a profile, and has nothing to do where there is none', async () => {
  const folder = scratchFolder();
  writeFileSync(join(folder, 'settings.json'), '{"editor.fontSize": 14}');
  mkdirSync(join(folder, 'browser'));
  expect(await fosam(['wipe', '--yes', '--profile', folder])).toMatchObject({
    code: 1,
    stderr: expect.stringContaining('is not a FoSAM profile'),
  });
  expect(readdirSync(folder).sort()).toEqual(['browser', 'settings.json']);
  expect(await fosam(['wipe', '--yes', '--profile', join(folder, 'none')])).toMatchObject({
    code: 0,
    stdout: expect.stringContaining('There is no profile'),
  });
});
