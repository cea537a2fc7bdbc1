import { CONTACT_FILE_MARK } from '../../../core/api/contact-file.ts';
import { createPrivateStore } from '../../state/profile.ts';

/** Room for the mark in UTF-32, after a few blank lines. */
const HEAD_BYTES = 512;

/** The file that the user is being asked about. */
export const fileToImport = createPrivateStore<File | null>(null);

export async function isContactFile(file: File): Promise<boolean> {
  // A file that cannot be read is reported by whatever tries it next.
  const head = await file
    .slice(0, HEAD_BYTES)
    .text()
    .catch(() => '');
  return head.replaceAll('\0', '').includes(CONTACT_FILE_MARK);
}
