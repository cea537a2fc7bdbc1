/**
 * The file of exported contacts: JSON in ASCII, so that no editor's choice of encoding can change it.
 *
 *   { format, version, contacts: [{ card, nickname, verified, receipts }] }
 *   { format, version, salt, sealed }    the list, boxed under a passphrase as the vault's root is
 */
import { z } from 'zod';
import { CONTACT_FILE_MARK, MAX_CONTACT_FILE_BYTES } from '../../core/api/contact-file.ts';
import { utf8, zero } from '../../core/util/bytes.ts';
import { jsonEscape } from '../../core/util/json-escape.ts';
import { Refusal } from '../../core/util/refusal.ts';
import { decodeText } from '../cards/text-encoding.ts';
import { box, unbox } from '../vault/box.ts';
import { wrappingKey } from '../vault/protection.ts';
import { systemRandom } from './system.ts';

const VERSION = 1;
/** Fixed by the version, so that a stranger's file cannot choose what it costs to open. */
const SCRYPT_LOG_N = 17;
const SALT_BYTES = 16;

const entries = z.array(
  z.object({ card: z.string(), nickname: z.string(), verified: z.boolean(), receipts: z.boolean() }),
);
export type ContactEntry = z.infer<typeof entries>[number];

const header = z.object({ format: z.literal(CONTACT_FILE_MARK), version: z.int().min(1) }).loose();
const plainBody = z.object({ contacts: entries });
const sealedBody = z.object({ salt: z.base64(), sealed: z.base64() });

export async function writeContactFile(contacts: ContactEntry[], passphrase?: string): Promise<string> {
  const content = passphrase ? await seal(contacts, passphrase) : { contacts };
  const json = JSON.stringify({ format: CONTACT_FILE_MARK, version: VERSION, ...content }, null, 2);
  const text = `${json.replace(/[^\n -~]/g, jsonEscape)}\n`;
  checkLength(text.length);
  return text;
}

/** The cards are still text, and unchecked. */
export async function readContactFile(file: Buffer, passphrase?: string): Promise<ContactEntry[]> {
  const content = parseContactFile(file);
  if ('contacts' in content) return content.contacts;
  if (!passphrase) throw new Refusal('contactFileSealed', 'This file needs its passphrase.');
  const { salt, sealed } = content;
  const json = await withKey(passphrase, salt, (key) => unbox(key, Buffer.from(sealed, 'base64')));
  if (!json) throw new Refusal('contactFilePassphrase', 'The passphrase is wrong, or the file was altered.');
  return checked(entries, parseJson(Buffer.from(json).toString()));
}

export function parseContactFile(file: Buffer): z.infer<typeof plainBody | typeof sealedBody> {
  checkLength(file.length);
  const text = decodeText(file);
  if (!text.includes(CONTACT_FILE_MARK)) {
    throw new Refusal('noContactFile', 'That is not a file of contacts that FoSAM exported.');
  }
  // Bytes that were not Unicode have been decoded as this character.
  if (text.includes('\ufffd')) throw damagedContactFile('It was saved in an encoding other than UTF-8.');
  const json = checked(header, parseJson(text.trim()));
  if (json.version > VERSION) {
    throw new Refusal('contactFileNewer', 'This file of contacts needs a newer FoSAM.');
  }
  return 'sealed' in json ? checked(sealedBody, json) : checked(plainBody, json);
}

export function damagedContactFile(cause: string): Refusal {
  return new Refusal('contactFileDamaged', `The file of contacts is damaged, so nobody was added: ${cause}`);
}

async function seal(contacts: ContactEntry[], passphrase: string): Promise<{ salt: string; sealed: string }> {
  const salt = Buffer.from(systemRandom(SALT_BYTES)).toString('base64');
  const sealed = await withKey(passphrase, salt, (key) => box(key, utf8(JSON.stringify(contacts))));
  return { salt, sealed: Buffer.from(sealed).toString('base64') };
}

async function withKey<Value>(
  passphrase: string,
  salt: string,
  use: (key: Uint8Array) => Value,
): Promise<Value> {
  const key = await wrappingKey({ kind: 'passphrase', salt, logN: SCRYPT_LOG_N }, { passphrase });
  try {
    return use(key);
  } finally {
    zero(key);
  }
}

function checkLength(bytes: number): void {
  if (bytes <= MAX_CONTACT_FILE_BYTES) return;
  throw new Refusal(
    'contactFileTooLarge',
    `A file of contacts holds at most ${MAX_CONTACT_FILE_BYTES / 1e6} MB.`,
  );
}

/** The parser's own complaint would quote the file. */
function parseJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    throw damagedContactFile('It is cut off, or is no longer valid JSON.');
  }
}

function checked<Value>(schema: z.ZodType<Value>, json: unknown): Value {
  const parsed = schema.safeParse(json);
  if (parsed.success) return parsed.data;
  throw damagedContactFile(`The field "${parsed.error.issues[0]?.path.join('.')}" is missing or wrong.`);
}
