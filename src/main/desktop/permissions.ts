/** Electron grants every permission unless told otherwise. Here, what the table does not list is denied. */
import type { Session } from 'electron';
import { isOwnUrl } from './scheme.ts';

type Permission = Parameters<NonNullable<Parameters<Session['setPermissionCheckHandler']>[0]>>[1];

interface Requester {
  isMainFrame: boolean;
  requestingUrl?: string;
}

/** What our own page may do. */
const GRANTED: ReadonlySet<string> = new Set<Permission>([
  'clipboard-sanitized-write', // to copy a card
]);

export function setupPermissions(session: Session): void {
  session.setPermissionCheckHandler((_contents, permission, _origin, from) => isGranted(permission, from));
  session.setPermissionRequestHandler((_contents, permission, answer, from) =>
    answer(isGranted(permission, from)),
  );
  session.setDevicePermissionHandler(() => false);
}

function isGranted(permission: string, { isMainFrame, requestingUrl = '' }: Requester): boolean {
  return GRANTED.has(permission) && isMainFrame && isOwnUrl(requestingUrl);
}
