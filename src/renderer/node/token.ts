const STORAGE_KEY = 'token';

/** Anything else is not a valid subprotocol, and would make the WebSocket constructor throw. */
const WELL_FORMED = /^[\w.~-]+$/;

/**
 * The secret that lets this tab drive the node. It arrives in the address, and moves to storage that
 * ends with the tab so that a reload works while a screenshot or a bookmark gives nothing away.
 */
export function takeToken(): string | null {
  const offered = new URLSearchParams(location.hash.slice(1)).get('token');
  if (offered !== null) {
    history.replaceState(null, '', location.pathname);
    if (WELL_FORMED.test(offered)) sessionStorage.setItem(STORAGE_KEY, offered);
  }
  return sessionStorage.getItem(STORAGE_KEY);
}
