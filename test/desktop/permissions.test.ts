/** The camera and notifications are for our own page, and the microphone is for nobody. */
import type * as Electron from 'electron';
import { expect, test, vi } from 'vitest';
import { setupPermissions } from '../../src/main/desktop/permissions.ts';
import { PAGE_URL } from '../../src/main/desktop/scheme.ts';
import { partOf, Session } from './electron-stand-in.ts';

vi.mock('electron', () => ({}));

const OURS = { requestingUrl: PAGE_URL, isMainFrame: true };
const contents = partOf<Electron.WebContents>({});
const session = new Session('window');
setupPermissions(partOf<Electron.Session>(session));

function grants(
  permission: 'media' | 'notifications',
  details: Electron.MediaAccessPermissionRequest,
): unknown {
  const answer = vi.fn();
  session.request?.(contents, permission, answer, details);
  return answer.mock.lastCall?.[0];
}

test.each<[('video' | 'audio')[], boolean]>([
  [['video'], true],
  [['audio'], false],
  [['video', 'audio'], false],
  [[], false],
])('a request for the media %j is granted: %s', (mediaTypes, granted) => {
  expect(grants('media', { ...OURS, mediaTypes })).toBe(granted);
});

test.each([
  ['video', true],
  ['audio', false],
  ['unknown', false],
] as const)('a check for %s passes: %s', (mediaType, granted) => {
  expect(session.check?.(contents, 'media', PAGE_URL, { ...OURS, mediaType })).toBe(granted);
});

test.each(['media', 'notifications'] as const)('%s is for our own main frame alone', (permission) => {
  const ours: Electron.MediaAccessPermissionRequest = { ...OURS, mediaTypes: ['video'] };
  expect(grants(permission, ours)).toBe(true);
  expect(grants(permission, { ...ours, isMainFrame: false })).toBe(false);
  expect(grants(permission, { ...ours, requestingUrl: 'https://other.example/' })).toBe(false);
});
