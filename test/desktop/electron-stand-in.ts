/**
 * Just enough of Electron to run the built bundles. Each part is checked against Electron's own typings,
 * and throws where Electron's documentation says that a call comes too early or too late.
 * It shows that the app asks for the right things, not that Chromium then does them.
 */
import { EventEmitter } from 'node:events';
import { readFileSync } from 'node:fs';
import type * as Electron from 'electron';

type Argument<
  Method extends (...args: never[]) => unknown,
  Index extends number = 0,
> = Parameters<Method>[Index];
type RequestFilter = NonNullable<Argument<Electron.WebRequest['onBeforeRequest']>>;

/** What a handler reads of one of Electron's large objects. The fields given are still checked. */
export function partOf<Whole>(fields: Partial<Whole>): Whole {
  return fields as Whole;
}

export interface Machine {
  secondInstance?: boolean;
  /** A `silent` keyring is one that the desktop names but that is not there. At a `prompting` one, nobody answers. */
  keyring?: 'working' | 'basic' | 'silent' | 'none' | 'denied' | 'prompting';
  /** The system allows no sandbox, and the AppImage's launcher has added `--no-sandbox`. */
  withoutNamespaces?: boolean;
  packaged?: boolean;
  appData?: string;
}

export class Session
  implements
    Pick<
      Electron.Session,
      | 'protocol'
      | 'webRequest'
      | 'setPermissionCheckHandler'
      | 'setPermissionRequestHandler'
      | 'setDevicePermissionHandler'
      | 'setSpellCheckerEnabled'
      | 'setSpellCheckerLanguages'
      | 'clearCache'
      | 'clearCodeCaches'
      | 'clearStorageData'
    >
{
  readonly partition: string;
  readonly schemes = new Map<string, Argument<Electron.Protocol['handle'], 1>>();
  filter: RequestFilter | null = null;
  check: Argument<Electron.Session['setPermissionCheckHandler']> = null;
  request: Argument<Electron.Session['setPermissionRequestHandler']> = null;
  device: Argument<Electron.Session['setDevicePermissionHandler']> = null;
  spellChecker = { enabled: true, languages: ['en-US'] };
  readonly cleared: string[] = [];

  readonly protocol = partOf<Electron.Protocol>({
    handle: (scheme, handler) => void this.schemes.set(scheme, handler),
  });
  readonly webRequest = partOf<Electron.WebRequest>({
    onBeforeRequest: (filter) => {
      if (typeof filter === 'function') this.filter = filter;
    },
  });

  constructor(partition: string) {
    this.partition = partition;
  }
  setPermissionCheckHandler(handler: Session['check']): void {
    this.check = handler;
  }
  setPermissionRequestHandler(handler: Session['request']): void {
    this.request = handler;
  }
  setDevicePermissionHandler(handler: Session['device']): void {
    this.device = handler;
  }
  setSpellCheckerEnabled(enabled: boolean): void {
    this.spellChecker.enabled = enabled;
  }
  setSpellCheckerLanguages(languages: string[]): void {
    this.spellChecker.languages = languages;
  }
  async clearCache(): Promise<void> {
    this.cleared.push('cache');
  }
  async clearCodeCaches(): Promise<void> {
    this.cleared.push('code');
  }
  async clearStorageData(): Promise<void> {
    this.cleared.push('storage');
  }

  allows(url: string): Promise<boolean> {
    const details = partOf<Electron.OnBeforeRequestListenerDetails>({ url });
    return new Promise((resolve) =>
      this.filter ? this.filter(details, ({ cancel }) => resolve(!cancel)) : resolve(true),
    );
  }

  async load(url: string): Promise<Response> {
    const handler = this.schemes.get(new URL(url).protocol.slice(0, -1));
    if (!handler || !(await this.allows(url))) throw new Error(`Failed to load ${url}`);
    return handler(new Request(url));
  }
}

export class Frame implements Pick<Electron.WebFrameMain, 'url' | 'send'> {
  url = '';
  /** The renderer's end of IPC. */
  readonly inbox = new EventEmitter();

  send(channel: string, ...args: unknown[]): void {
    this.inbox.emit(channel, partOf<Electron.IpcRendererEvent>({ ports: [] }), ...structuredClone(args));
  }
}

export class WebContents
  extends EventEmitter
  implements
    Pick<
      Electron.WebContents,
      'setWindowOpenHandler' | 'setWebRTCIPHandlingPolicy' | 'isDestroyed' | 'isCrashed' | 'reload'
    >
{
  readonly mainFrame = new Frame();
  onWindowOpen: Argument<Electron.WebContents['setWindowOpenHandler']> = () => ({ action: 'allow' });
  webRtcPolicy: Argument<Electron.WebContents['setWebRTCIPHandlingPolicy']> = 'default';
  destroyed = false;
  reloads = 0;

  setWindowOpenHandler(handler: WebContents['onWindowOpen']): void {
    this.onWindowOpen = handler;
  }
  setWebRTCIPHandlingPolicy(policy: WebContents['webRtcPolicy']): void {
    this.webRtcPolicy = policy;
  }
  isDestroyed(): boolean {
    return this.destroyed;
  }
  isCrashed(): boolean {
    return false;
  }
  reload(): void {
    this.reloads++;
  }
}

export class Window
  extends EventEmitter
  implements
    Pick<
      Electron.BrowserWindow,
      'loadURL' | 'show' | 'hide' | 'isVisible' | 'isMinimized' | 'restore' | 'isDestroyed' | 'close'
    >
{
  readonly options: Electron.BrowserWindowConstructorOptions;
  readonly session: Session;
  readonly webContents = new WebContents();
  minimized = false;
  visible = false;

  constructor(options: Electron.BrowserWindowConstructorOptions, defaultSession: Session) {
    super();
    this.options = options;
    const given: unknown = options.webPreferences?.session;
    this.session = given instanceof Session ? given : defaultSession;
  }
  async loadURL(url: string): Promise<void> {
    await this.session.load(url);
    this.webContents.mainFrame.url = url;
  }
  show(): void {
    this.visible = true;
    this.emit('show');
  }
  hide(): void {
    this.visible = false;
    this.emit('hide');
  }
  isVisible(): boolean {
    return this.visible;
  }
  isMinimized(): boolean {
    return this.minimized;
  }
  restore(): void {
    this.minimized = false;
  }
  isDestroyed(): boolean {
    return this.webContents.destroyed;
  }
  close(): void {
    if (prevents(this, 'close')) return;
    this.webContents.destroyed = true;
    this.emit('closed');
  }
}

export class Tray
  extends EventEmitter
  implements Pick<Electron.Tray, 'setImage' | 'setToolTip' | 'setContextMenu'>
{
  image: Argument<Electron.Tray['setImage']> = '';
  toolTip = '';
  items: Electron.MenuItem[] = [];

  setImage(image: Tray['image']): void {
    this.image = image;
  }
  setToolTip(toolTip: string): void {
    this.toolTip = toolTip;
  }
  setContextMenu(menu: Electron.Menu | null): void {
    this.items = menu?.items ?? [];
  }

  /** Clicks as a user would, and waits for what that set going. */
  async choose(label: string): Promise<void> {
    const item = this.items.find((each) => each.label === label && each.enabled !== false);
    if (!item) throw new Error(`The tray does not offer "${label}".`);
    await item.click();
  }
}

/** Emits `shown` with a window, and `exit` with a status. */
export class ElectronStandIn extends EventEmitter {
  readonly paths = new Map<string, string>();
  readonly switches = new Map<string, string | undefined>();
  readonly handlers = new Map<string, Argument<Electron.IpcMain['handle'], 1>>();
  readonly defaultSession = new Session('persist:default');
  readonly windows: Window[] = [];
  readonly errors: string[] = [];
  readonly trays: Tray[] = [];
  readonly notifications: (Electron.NotificationConstructorOptions & { click(): void })[] = [];
  /** The URL schemes that Windows has been told to open with the app, and the command for each. */
  readonly linkHandlers = new Map<string, string>();
  readonly toasts = { appId: 'electron.app.FoSAM', activator: `{${crypto.randomUUID().toUpperCase()}}` };
  readonly blockers = new Map<number, Argument<Electron.PowerSaveBlocker['start']>>();
  /** Electron quotes each of its arguments, so they come back to the app exactly as they were given. */
  loginItem: Electron.Settings = {};
  /** The button that the user presses in a dialog; without one, Enter. */
  answer: string | undefined;
  privileged: Electron.CustomScheme[] = [];
  menu: Argument<typeof Electron.Menu.buildFromTemplate> = [];
  lockedFolder: string | undefined;
  sandboxed = false;
  #ready = false;
  #quitting = false;

  readonly app;
  readonly powerMonitor = new EventEmitter();
  /** What `import 'electron'` gives the main process. */
  readonly main;

  constructor(machine: Machine) {
    super();
    const {
      secondInstance = false,
      keyring = 'working',
      withoutNamespaces,
      packaged = false,
      appData,
    } = machine;
    const standIn = this;
    if (withoutNamespaces) this.switches.set('no-sandbox', undefined);
    if (appData) this.paths.set('appData', appData);

    this.app = Object.assign(new EventEmitter(), {
      commandLine: partOf<Electron.CommandLine>({
        appendSwitch: (name, value) => this.#whileReadyIs(false, () => void this.switches.set(name, value)),
        hasSwitch: (name) => this.switches.has(name),
      }),
      setPath: (name, path) => this.#whileReadyIs(false, () => void this.paths.set(name, path)),
      getPath: (name) => this.paths.get(name) ?? '',
      getAppPath: () => '/opt/fosam',
      getLocale: () => 'en-GB',
      getName: () => 'FoSAM',
      isPackaged: packaged,
      setAppUserModelId: (appId) => void Object.assign(this.toasts, { appId }),
      setToastActivatorCLSID: (activator) => void Object.assign(this.toasts, { activator }),
      setAsDefaultProtocolClient: (scheme, ...command) =>
        Boolean(this.linkHandlers.set(scheme, String(command))),
      removeAsDefaultProtocolClient: (scheme, ...command) =>
        this.linkHandlers.get(scheme) === String(command) && this.linkHandlers.delete(scheme),
      getLoginItemSettings: () => partOf<Electron.LoginItemSettings>({ wasOpenedAtLogin: false }),
      setLoginItemSettings: (settings) => {
        this.loginItem = settings;
      },
      getVersion: () => '0.0.0',
      enableSandbox: () => {
        this.sandboxed = this.#whileReadyIs(false, () => true);
        this.switches.delete('no-sandbox');
      },
      requestSingleInstanceLock: () => {
        this.lockedFolder = this.paths.get('userData');
        return !secondInstance;
      },
      whenReady: async () => {
        await new Promise(setImmediate);
        this.#ready = true;
      },
      quit: () => {
        this.#quitting = true;
        this.app.emit('before-quit');
        for (const window of this.windows) window.close();
        if (!this.windows.every((window) => window.isDestroyed())) return;
        if (!prevents(this.app, 'will-quit')) this.emit('exit', 0);
      },
      exit: (status) => void this.emit('exit', status),
    } satisfies Partial<Electron.App>);

    const tag = keyring === 'silent' ? 'v10' : 'v11';
    async function askKeyring(): Promise<void> {
      if (keyring === 'prompting') await new Promise(() => undefined);
    }
    async function useKeyring(): Promise<void> {
      await askKeyring();
      if (keyring === 'none' || keyring === 'denied') throw new Error('Encryption is not available.');
    }
    this.main = {
      app: this.app,
      powerMonitor: this.powerMonitor,
      BrowserWindow: class extends Window {
        constructor(...[options = {}]: ConstructorParameters<typeof Electron.BrowserWindow>) {
          super(options, standIn.defaultSession);
          standIn.#whileReadyIs(true, () => standIn.windows.push(this));
          standIn.app.emit('web-contents-created', {}, this.webContents);
          this.on('show', () => standIn.emit('shown', this));
        }
        override async loadURL(url: string): Promise<void> {
          if (withoutNamespaces && !standIn.switches.has('no-sandbox')) throw new Error('ERR_FAILED');
          await super.loadURL(url);
        }
      },
      Tray: class extends Tray {
        constructor(...[image]: ConstructorParameters<typeof Electron.Tray>) {
          super();
          this.setImage(image);
          standIn.#whileReadyIs(true, () => standIn.trays.push(this));
        }
      },
      Notification: class extends EventEmitter implements Pick<Electron.Notification, 'show'> {
        readonly show: () => void;
        constructor(...[options = {}]: ConstructorParameters<typeof Electron.Notification>) {
          super();
          this.show = () => void standIn.notifications.push({ ...options, click: () => this.emit('click') });
        }
      },
      powerSaveBlocker: partOf<Electron.PowerSaveBlocker>({
        start: (type) => {
          const id = Math.max(0, ...this.blockers.keys()) + 1;
          this.blockers.set(id, type);
          return id;
        },
        stop: (id) => this.blockers.delete(id),
      }),
      session: {
        defaultSession: this.defaultSession,
        fromPartition: (...[partition]: Parameters<typeof Electron.session.fromPartition>) =>
          this.#whileReadyIs(true, () => new Session(partition)),
      },
      protocol: partOf<Electron.Protocol>({
        registerSchemesAsPrivileged: (schemes) => {
          this.privileged = this.#whileReadyIs(false, () => schemes);
        },
      }),
      ipcMain: Object.assign(new EventEmitter(), {
        handle: (channel, handler) => void this.handlers.set(channel, handler),
      } satisfies Partial<Electron.IpcMain>),
      Menu: partOf<typeof Electron.Menu>({
        buildFromTemplate: (template) => partOf<Electron.Menu>({ items: template as Electron.MenuItem[] }),
        setApplicationMenu: (menu) => {
          this.menu = menu?.items ?? [];
        },
      }),
      dialog: partOf<Electron.Dialog>({
        showErrorBox: (_title, text) => void this.errors.push(text),
        showMessageBox: async (options: Electron.BaseWindow | Electron.MessageBoxOptions) => {
          const { buttons = [], defaultId = 0 } = options as Electron.MessageBoxOptions;
          return { response: this.answer ? buttons.indexOf(this.answer) : defaultId, checkboxChecked: false };
        },
      }),
      safeStorage: partOf<Electron.SafeStorage>({
        // It says only that the keychain has answered, be it with a refusal.
        isAsyncEncryptionAvailable: () => askKeyring().then(() => this.#ready),
        getSelectedStorageBackend: () => (keyring === 'basic' ? 'basic_text' : 'gnome_libsecret'),
        encryptStringAsync: async (secret) => {
          await useKeyring();
          return Buffer.concat([Buffer.from(tag), Buffer.from(secret).reverse()]);
        },
        decryptStringAsync: async (sealed) => {
          await useKeyring();
          return {
            result: Buffer.from(sealed.subarray(tag.length)).reverse().toString(),
            shouldReEncrypt: false,
          };
        },
      }),
      // Here a shortcut is its details in JSON.
      shell: partOf<Electron.Shell>({ readShortcutLink: (path) => JSON.parse(readFileSync(path, 'utf8')) }),
    } satisfies Partial<Record<keyof typeof Electron, unknown>>;
  }

  /** Windows shuts down. Electron then ends the process on the spot, unless the app has begun to quit. */
  endSession(): void {
    for (const window of this.windows) window.emit('session-end', { reasons: ['shutdown'] });
    if (!this.#quitting) this.emit('exit', 0);
  }

  /** What `require('electron')` gives a preload in that frame. */
  renderer(frame: Frame, page: Record<string, unknown>): Partial<typeof Electron> {
    const ipcRenderer: Electron.IpcRenderer = partOf<Electron.IpcRenderer>({
      invoke: async (channel, ...args) => this.invoke(frame, channel, ...args),
      on: (channel, listener) => frame.inbox.on(channel, listener) && ipcRenderer,
      removeListener: (channel, listener) => frame.inbox.removeListener(channel, listener) && ipcRenderer,
    });
    const contextBridge = partOf<Electron.ContextBridge>({
      exposeInMainWorld: (name, api) => {
        page[name] = api;
      },
    });
    return { ipcRenderer, contextBridge };
  }

  /** The sender is null when its frame has gone. */
  async invoke(sender: Frame | null, channel: string, ...args: unknown[]): Promise<unknown> {
    const handler = this.handlers.get(channel);
    if (!handler) throw new Error(`No handler registered for '${channel}'`);
    const senderFrame = sender && partOf<Electron.WebFrameMain>(sender);
    return structuredClone(
      await handler(partOf<Electron.IpcMainInvokeEvent>({ senderFrame }), ...structuredClone(args)),
    );
  }

  #whileReadyIs<Value>(ready: boolean, action: () => Value): Value {
    if (this.#ready !== ready)
      throw new Error(`Electron takes this only ${ready ? 'after' : 'before'} it is ready.`);
    return action();
  }
}

/** Emits an event and tells whether a listener prevented it. */
export function prevents(emitter: EventEmitter, name: string): boolean {
  const event: Electron.Event = {
    defaultPrevented: false,
    preventDefault: () => void Object.assign(event, { defaultPrevented: true }),
  };
  emitter.emit(name, event);
  return event.defaultPrevented;
}
