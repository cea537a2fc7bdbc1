/** The settings file. The desktop app opens it with electron-store and the command line with conf. */
import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { DEFAULT_SETTINGS, type Settings, settings } from '../../core/api/settings.ts';
import { Refusal } from '../../core/util/refusal.ts';
import { explainDiskError } from '../vault/files.ts';

const SETTINGS_VERSION = 1;

interface SettingsFile {
  store: Record<string, unknown>;
}

export type OpenSettingsFile = (options: {
  cwd: string;
  /** The file's name, as electron-store and as conf call it. */
  name: string;
  configName: string;
  configFileMode: number;
  deserialize: (text: string) => Record<string, unknown>;
}) => SettingsFile;

export class SettingsStore {
  readonly #folder: string;
  readonly #file: SettingsFile;
  readonly #listeners: ((settings: Settings) => void)[] = [];
  #current: Settings;

  constructor(folder: string, open: OpenSettingsFile) {
    this.#folder = folder;
    const path = join(folder, 'settings.json');
    try {
      this.#makeFolder();
      this.#file = open({
        cwd: folder,
        name: 'settings',
        configName: 'settings',
        configFileMode: 0o600,
        deserialize,
      });
      this.#current = check(this.#file.store, path);
    } catch (error) {
      if (!(error instanceof SyntaxError)) throw explainDiskError(error, folder);
      throw new Refusal('settingsDamaged', `${path} is not valid JSON in UTF-8; mend it or delete it.`);
    }
  }

  get current(): Settings {
    return this.#current;
  }

  onChange(listener: (settings: Settings) => void): void {
    this.#listeners.push(listener);
  }

  update(changes: Partial<Settings>): Settings {
    const given = Object.fromEntries(Object.entries(changes).filter(([, value]) => value !== undefined));
    try {
      this.#makeFolder();
      this.#file.store = { ...this.#file.store, ...given, version: SETTINGS_VERSION };
    } catch (error) {
      throw explainDiskError(error, this.#folder);
    }
    return this.#become({ ...this.#current, ...given });
  }

  /** For after a wipe: back to the defaults, without writing anything. */
  forget(): void {
    this.#become(DEFAULT_SETTINGS);
  }

  #become(next: Settings): Settings {
    this.#current = next;
    for (const listener of this.#listeners) listener(next);
    return next;
  }

  /** The library would make it too, but readable by everyone. */
  #makeFolder(): void {
    mkdirSync(this.#folder, { recursive: true, mode: 0o700 });
  }
}

/** `trim` also takes off the byte-order mark that some editors add. */
function deserialize(text: string): Record<string, unknown> {
  return JSON.parse(text.trim() || '{}');
}

function check(stored: Record<string, unknown>, path: string): Settings {
  if (Number(stored.version ?? SETTINGS_VERSION) > SETTINGS_VERSION) {
    throw new Refusal('settingsNewer', `${path} was written by a newer FoSAM. Nothing was changed.`);
  }
  const parsed = settings.safeParse({ ...DEFAULT_SETTINGS, ...stored });
  if (parsed.success) return parsed.data;
  const field = String(parsed.error.issues[0]?.path[0]);
  throw new Refusal(
    'settingsDamaged',
    `"${field}" in ${path} has a value that FoSAM cannot use; mend or remove it.`,
  );
}
