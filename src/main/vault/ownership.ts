/**
 * Which files in a folder are FoSAM's. Other programs have a `vault.key`, a `settings.json` or a `browser/` too,
 * and a profile may share a folder with them, so a name alone is never enough.
 */
import { closeSync, lstatSync, openSync, readdirSync, readSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { DEFAULT_SETTINGS } from '../../core/api/settings.ts';
import { JOURNAL_FILES, KEY_DRAFT, KEY_FILE, SECRETS_BYTES, SECRETS_FILES } from './files.ts';
import { startsAsJournal } from './journal.ts';
import { KEY_FILE_BYTES, startsAsKeyFile } from './key-file.ts';
import { claimsIn } from './profile-lock.ts';

const HEAD_BYTES = 64 * 1024;

/** The three kinds of file in a vault, and how each is known by itself. */
const KINDS: [readonly string[], (file: Glimpse) => boolean][] = [
  [[KEY_FILE, KEY_DRAFT], ({ size, head }) => size === KEY_FILE_BYTES || startsAsKeyFile(head)],
  [SECRETS_FILES, ({ size }) => size === SECRETS_BYTES],
  [JOURNAL_FILES, ({ head }) => startsAsJournal(head)],
];

/** The settings, their drafts and their copies. */
const SETTINGS_NAME = /^settings\.json(\..+)?$/;
/** Any program might have these. */
const COMMON_SETTINGS = ['version', 'theme', 'language', 'notifications', 'listen', 'peers'];

const BROWSER_FOLDER = 'browser';
const CHROMIUM_NAME = /^(Local State|Preferences|Singleton\w+|lockfile|(Code |GPU)?Cache|Local Storage)$/;

interface Glimpse {
  name: string;
  isLink: boolean;
  /** Of the link's target, if it is one. */
  size: number;
  head: Buffer;
}

export interface OwnFile {
  name: string;
  /** False for a folder, and for a link to something that may be another's. */
  overwrite: boolean;
}

export interface OwnFiles {
  vault: OwnFile[];
  claims: string[];
  others: OwnFile[];
}

/** One file that is known by itself vouches for the rest. So do two kinds together, however damaged. */
export function vaultFiles(folder: string): OwnFile[] {
  const kinds = KINDS.map(([names, isKnown]) =>
    names.flatMap((name) => glimpse(folder, name)).map((file) => ({ ...file, known: isKnown(file) })),
  ).filter((files) => files.length > 0);
  const files = kinds.flat();
  if (kinds.length < 2 && !files.some(({ known }) => known)) return [];
  return files.map(({ name, known, isLink }) => ({ name, overwrite: known || !isLink }));
}

/** Null if the folder holds no profile, nor the remains of one. */
export function ownFiles(folder: string): OwnFiles | null {
  const names = readdirSync(folder);
  const vault = vaultFiles(folder);
  const claims = claimsIn(folder).map(({ name }) => name);
  const settings = names
    .filter((name) => SETTINGS_NAME.test(name))
    .flatMap((name) => glimpse(folder, name))
    .map((file) => ({ ...file, author: authorOf(file.head.toString()) }));
  if (vault.length + claims.length === 0 && !settings.some(({ author }) => author === 'fosam')) return null;

  const others = settings
    .filter(({ author }) => author !== 'other')
    .map(({ name, author, isLink }) => ({ name, overwrite: author === 'fosam' || !isLink }));
  const accounted = [...[...vault, ...others].map(({ name }) => name), ...claims, BROWSER_FOLDER];
  const isShared = names.some((name) => !accounted.includes(name));
  if (names.includes(BROWSER_FOLDER) && (!isShared || isChromiums(join(folder, BROWSER_FOLDER)))) {
    others.push({ name: BROWSER_FOLDER, overwrite: false });
  }
  return { vault, claims, others };
}

/**
 * By the keys in the text, which a damaged file still has. FoSAM adds a version whenever it saves, also to a
 * file that another program began; that one may now hold our peers, and is `unclear`.
 */
function authorOf(text: string): 'fosam' | 'other' | 'unclear' {
  const keys = Array.from(text.matchAll(/"([^"\n]{1,100})"\s*:/g), ([, key = '']) => key);
  const ours = keys.filter((key) => Object.hasOwn(DEFAULT_SETTINGS, key));
  const hasVersion = /"version"\s*:\s*\d+\s*[,}]/.test(text);
  const hasForeignKey = keys.length > ours.length + Number(hasVersion);
  const hasTellingKey = ours.some((key) => !COMMON_SETTINGS.includes(key));
  if (hasForeignKey) return hasTellingKey || (hasVersion && ours.length > 0) ? 'unclear' : 'other';
  return hasTellingKey || (hasVersion && ours.length > 0) ? 'fosam' : 'unclear';
}

function isChromiums(folder: string): boolean {
  try {
    const names = readdirSync(folder);
    return names.length === 0 || names.some((name) => CHROMIUM_NAME.test(name));
  } catch {
    return false;
  }
}

/** Nothing for a name that is missing, or is a folder, a pipe or a device. */
function glimpse(folder: string, name: string): Glimpse[] {
  const path = join(folder, name);
  const entry = lstatSync(path, { throwIfNoEntry: false });
  if (!entry?.isFile() && !entry?.isSymbolicLink()) return [];
  const file: Glimpse = { name, isLink: entry.isSymbolicLink(), size: 0, head: Buffer.alloc(0) };
  try {
    const target = statSync(path);
    if (!target.isFile()) return [file];
    file.size = target.size;
    file.head = readHead(path);
  } catch {
    // What cannot be read is judged by its size and its company.
  }
  return [file];
}

function readHead(path: string): Buffer {
  const head = Buffer.alloc(HEAD_BYTES);
  const file = openSync(path, 'r');
  try {
    return head.subarray(0, readSync(file, head));
  } finally {
    closeSync(file);
  }
}
