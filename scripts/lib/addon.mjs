/**
 * Compiles the pairing addon, native/, into out/native: one call of a C compiler, and no node-gyp.
 * It speaks Node-API alone, so one build serves every Node.js and Electron on its platform.
 */
import { createHash } from 'node:crypto';
import {
  cpSync,
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { isInstalled } from './packages.mjs';
import { npm, ROOT, run, say } from './run.mjs';
import { isOnPath } from './system-packages.mjs';

export const SOURCE = join(ROOT, 'native');
export const HOST = `${process.platform}-${process.arch}`;
const OUT = join(ROOT, 'out/native');
const BLST = join(SOURCE, 'node_modules/c-kzg/deps/blst');

/** The arithmetic without Node, which the tests also link into a program of their own. */
export const ARITHMETIC = [
  // As blst builds itself. Portable code asks the processor for ADX at run time.
  ...['-O2', '-fno-builtin', '-D__BLST_PORTABLE__'],
  // The addon passes blst's structures around as bytes and words.
  '-fno-strict-aliasing',
  ...[`-I${SOURCE}`, `-I${join(BLST, 'bindings')}`],
  ...['src/server.c', 'build/assembly.S'].map((file) => join(BLST, file)),
  ...['operations', 'perform', 'miller-loop', 'power', 'batch-addition', 'fixed-base'].map((name) =>
    join(SOURCE, `${name}.c`),
  ),
];

const UNIX = ['-fPIC', '-fvisibility=hidden', '-fstack-protector-strong'];
const LINUX = [
  ...[...UNIX, '-shared', '-ffunction-sections'],
  // Binding a symbol lazily would copy the registers, and the keys in them, to the stack.
  '-Wl,-z,now,-z,relro,-z,noexecstack,-Bsymbolic,--gc-sections,--strip-debug',
];
const MACOS = [...UNIX, '-bundle', '-mmacosx-version-min=11.0', '-Wl,-undefined,dynamic_lookup,-dead_strip'];

/** The platforms for which blst has assembly. @type {Record<string, string[]>} */
export const TARGETS = {
  'linux-x64': LINUX,
  'linux-arm64': LINUX,
  'darwin-x64': [...MACOS, '-arch', 'x86_64'],
  'darwin-arm64': [...MACOS, '-arch', 'arm64'],
  'win32-x64': ['-shared'],
};

/**
 * Builds this machine's addon if it can and must. Never fails: without one, FoSAM runs on WebAssembly.
 *
 * @returns {Promise<void>}
 */
export async function ensureAddon() {
  removeStale();
  if (existsSync(join(OUT, `${HOST}.node`)) || !TARGETS[HOST] || !compiler()) return;
  const isBuilt = await buildAddon(HOST).catch((error) => say(error.message));
  if (!isBuilt) say('The pairing addon could not be built, so FoSAM will use WebAssembly, which is slower.');
}

/**
 * @param {string} target one of TARGETS; CC must name a compiler for it
 * @returns {Promise<boolean>}
 */
export async function buildAddon(target) {
  // A process that loaded half a file would crash, and a linker may leave more files than it was asked for.
  const scratch = join(ROOT, `.cache/addon-${process.pid}`);
  try {
    mkdirSync(scratch, { recursive: true });
    const built = join(scratch, `${target}.node`);
    if (!(await ensureSources()) || !(await compile([...addonArguments(target), '-o', built]))) return false;
    mkdirSync(OUT, { recursive: true });
    cpSync(join(BLST, 'LICENSE'), join(OUT, 'blst-LICENSE.txt'));
    writeFileSync(join(OUT, `${target}.sha256`), sourceDigest());
    renameSync(built, join(OUT, `${target}.node`));
    return true;
  } finally {
    rmSync(scratch, { recursive: true, force: true });
  }
}

/**
 * @param {string} target
 * @returns {string[]}
 */
export function addonArguments(target) {
  const headers = join(SOURCE, 'node_modules/node-api-headers/include');
  return [...ARITHMETIC, `-I${headers}`, join(SOURCE, 'addon.c'), ...(TARGETS[target] ?? [])];
}

/**
 * @param {string[]} args
 * @returns {Promise<boolean>}
 */
export async function compile(args) {
  const [program = 'cc', ...options] = compiler() ?? [];
  return (await run(program, [...options, ...args], { stdio: ['ignore', 2, 2] })) === 0;
}

/**
 * blst and Node-API's headers, at the versions and hashes of native/package-lock.json.
 *
 * @returns {Promise<boolean>}
 */
export async function ensureSources() {
  if (isInstalled(SOURCE)) return true;
  const quietly = ['--global=false', '--dry-run=false', '--no-audit', '--no-fund', '--loglevel=error'];
  // Someone who is offline must not be kept waiting for what they can do without.
  const briefly = ['--prefer-offline', '--fetch-retries=0', '--fetch-timeout=30000'];
  return (await npm(['ci', '--prefix=native', '--ignore-scripts', ...quietly, ...briefly])) === 0;
}

/** @returns {string[] | undefined} the program and its first arguments */
function compiler() {
  const named = process.env.CC?.trim();
  if (named) return existsSync(named) ? [named] : named.split(/\s+/);
  // Without Apple's tools, macOS has a `cc` that only offers to download them.
  const appleTools = ['/Library/Developer/CommandLineTools/usr/bin/cc', '/Applications/Xcode.app'];
  if (process.platform === 'darwin' && !appleTools.some(existsSync)) return undefined;
  const suffix = process.platform === 'win32' ? '.exe' : '';
  const found = ['cc', 'gcc', 'clang'].find((name) => isOnPath(name + suffix));
  return found ? [found] : undefined;
}

/** Addons for other platforms may lie here too, to be packed. None may be of another source than this. */
function removeStale() {
  for (const target of Object.keys(TARGETS)) {
    const [addon, stamp] = [join(OUT, `${target}.node`), join(OUT, `${target}.sha256`)];
    if (existsSync(stamp) && readFileSync(stamp, 'utf8') === sourceDigest()) continue;
    for (const file of [addon, stamp]) rmSync(file, { force: true });
  }
}

/** @returns {string} */
function sourceDigest() {
  const names = readdirSync(SOURCE).filter((name) => /\.(c|h|json)$/.test(name));
  const files = [fileURLToPath(import.meta.url), ...names.sort().map((name) => join(SOURCE, name))];
  return files.reduce((hash, file) => hash.update(readFileSync(file)), createHash('sha256')).digest('hex');
}
