/** Electron grants every permission unless told otherwise. Here, what the table does not list is denied. */
import type { Session } from 'electron';
import { isOwnUrl } from './scheme.ts';

type Permission = Parameters<NonNullable<Parameters<Session['setPermissionCheckHandler']>[0]>>[1];

interface Requester {
  isMainFrame: boolean;
  requestingUrl?: string;
  /** A check names one kind of media, and a request all that it wants. */
  mediaType?: string;
  mediaTypes?: string[];
}

/** What our own page may do. */
const GRANTED: ReadonlySet<string> = new Set<Permission>([
  'clipboard-sanitized-write', // to copy a card
  'media', // to scan a card, and so the camera alone
  'notifications',
]);

export function setupPermissions(session: Session): void {
  session.setPermissionCheckHandler((_contents, permission, _origin, from) => isGranted(permission, from));
  session.setPermissionRequestHandler((_contents, permission, answer, from) =>
    answer(isGranted(permission, from)),
  );
  session.setDevicePermissionHandler(() => false);
}

function isGranted(permission: string, from: Requester): boolean {
  if (permission === 'media' && !wantsOnlyVideo(from)) return false;
  return GRANTED.has(permission) && from.isMainFrame && isOwnUrl(from.requestingUrl ?? '');
}

function wantsOnlyVideo({ mediaType = 'unknown', mediaTypes = [mediaType] }: Requester): boolean {
  return mediaTypes.length > 0 && mediaTypes.every((type) => type === 'video');
}
