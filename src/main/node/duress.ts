/** What takes the place of a profile once its duress passphrase has been entered. */
import { userInfo } from 'node:os';
import { tidyName } from '../../core/chat/names.ts';

/** A profile without a name would look new. The account's own says nothing that the laptop does not. */
export function decoyName(): string {
  try {
    return [...tidyName(userInfo().username)].slice(0, 16).join('') || 'Me';
  } catch {
    // The account has no entry in the system's list of users.
    return 'Me';
  }
}
