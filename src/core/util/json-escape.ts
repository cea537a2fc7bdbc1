/** One UTF-16 unit as a JSON string may spell it, for those that `JSON.stringify` leaves as they are. */
export function jsonEscape(character: string): string {
  return `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
}
