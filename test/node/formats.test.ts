/** What version 1 stored must open whole in every later release. The fixtures are never rewritten. */
import { cpSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test, vi } from 'vitest';
import { NOW, onVirtualTime, passUntil, startLocal } from '../support/local-nodes.ts';
import { fosam, scratchFolder } from '../support/process.ts';

onVirtualTime();

const fixture = (name) => join(import.meta.dirname, '../fixtures/v1', name);
const text = (name) => readFileSync(fixture(name), 'utf8').trim();
const passphrase = 'fixture';

function copyOfProfile() {
  const profile = scratchFolder();
  cpSync(fixture('profile'), profile, { recursive: true });
  return profile;
}

test('a profile opens with its identity, settings, contact, history, outbox and group', async () => {
  const node = await startLocal({ profile: copyOfProfile(), passphrase, listen: '127.0.0.1:0' });
  expect(node.card).toBe(text('own-card.txt'));
  expect(await node.call('settings')).toMatchObject({ theme: 'dark', language: 'fa', lockAfterMinutes: 15 });
  const [contact, group] = await node.call('conversations');
  expect(contact).toMatchObject({
    name: 'Second',
    verified: true,
    retention: 'keep',
    draft: 'draft',
    unread: 1,
  });
  expect(await node.call('messages', { conversation: contact.id })).toMatchObject([
    { text: 'question', state: 'delivered' },
    { text: 'پاسخ', state: 'received', quote: { text: 'question' } },
    { state: 'waiting', invitation: { name: 'Medics' } },
  ]);
  expect(group).toMatchObject({ name: 'Medics', last: { text: 'post', from: contact.id } });
  expect(await node.call('addContact', { card: text('contact-card.txt') })).toMatchObject({
    outcome: 'known',
  });

  const newcomer = await startLocal({ name: 'New', peers: [node.listen] });
  await newcomer.call('joinGroup', { invitation: text('invitation.txt') });
  await newcomer.call('send', { to: group.id, text: 'hello' });
  await passUntil(() => node.texts().length > 0);
  expect(node.texts()).toEqual(['hello']);
});

test('its keys open a packet', async () => {
  const skew = String((NOW + 120_000 - vi.getRealSystemTime()) / 1000);
  const options = { input: readFileSync(fixture('packet.bin')), env: { FOSAM_PASSPHRASE: passphrase } };
  expect((await fosam(['open', '--profile', copyOfProfile(), '--clock-skew', skew], options)).stdout).toBe(
    'پاسخ',
  );
});
