/** Each system's package is built on that system: `npm run package`. */
import { execFileSync } from 'node:child_process';
import { mkdirSync, readFileSync } from 'node:fs';

const HELPER_SOURCE = 'src/main/links/ble/linux';
const HELPER_FOLDER = '.cache/package';
const BLUETOOTH_USE = 'FoSAM passes encrypted messages to and from nearby devices over Bluetooth.';

/** Linux's Bluetooth helper is built here, so that granting it later takes no compiler. */
function buildHelper() {
  mkdirSync(HELPER_FOLDER, { recursive: true });
  if (process.platform !== 'linux') return;
  const flags = JSON.parse(readFileSync(`${HELPER_SOURCE}/hardening.json`, 'utf8'));
  execFileSync('cc', [...flags, '-o', `${HELPER_FOLDER}/fosam-hci`, `${HELPER_SOURCE}/fosam-hci.c`]);
}

/** @type {import('electron-builder').Configuration} */
export default {
  appId: 'org.fosam.desktop',
  productName: 'FoSAM',
  // biome-ignore lint/suspicious/noTemplateCurlyInString: electron-builder fills these in
  artifactName: 'FoSAM-${version}-${os}-${arch}.${ext}',
  directories: { output: 'dist', buildResources: 'resources' },
  beforePack: buildHelper,
  files: [
    'out/**',
    { from: HELPER_FOLDER, to: 'out/main' },
    'resources/tray-*.png',
    // These compile against one runtime's own headers, and cannot hold a mesh. The command line offers them.
    '!node_modules/@abandonware/**',
    '!node_modules/**/prebuilds/{android,ios}-*/**',
  ],
  // Workers and the radio's script load from the archive; a native library cannot.
  asarUnpack: ['**/*.node'],
  // The Bluetooth libraries ship N-API binaries, which fit every Electron.
  npmRebuild: false,
  // No update feed: the app never asks the network for anything.
  publish: null,
  protocols: [{ name: 'FoSAM card or invitation', schemes: ['fosam'] }],
  electronFuses: {
    // On Linux the radio must be a plain child process, or its helper could not gain its capability.
    // Elsewhere this would lend the app's keychain entry and camera to any program.
    runAsNode: process.platform === 'linux',
    enableNodeOptionsEnvironmentVariable: false,
    enableNodeCliInspectArguments: false,
    enableEmbeddedAsarIntegrityValidation: true,
    onlyLoadAppFromAsar: true,
    grantFileProtocolExtraPrivileges: false,
    resetAdHocDarwinSignature: true,
  },
  // The default AppImage runtime needs libfuse2, which current distributions lack. This one is static.
  toolsets: { appimage: '1.0.3' },
  // A deb must name a home page. The project has no site, so it names the place where it is installed.
  extraMetadata: process.platform === 'linux' ? { homepage: 'file:///opt/FoSAM/' } : {},
  linux: {
    target: ['AppImage', 'deb'],
    executableName: 'fosam-desktop',
    category: 'Network',
    maintainer: 'The FoSAM Desktop maintainers',
    icon: 'resources/icon.png',
  },
  deb: { fpm: ['--depends', 'libcap2-bin', '--depends', 'pkexec | policykit-1'] },
  mac: {
    target: ['dmg'],
    category: 'public.app-category.social-networking',
    icon: 'resources/icon.png',
    entitlements: 'resources/entitlements.mac.plist',
    entitlementsInherit: 'resources/entitlements.mac.plist',
    extendInfo: {
      NSBluetoothAlwaysUsageDescription: BLUETOOTH_USE,
      NSBluetoothPeripheralUsageDescription: BLUETOOTH_USE,
      NSCameraUsageDescription: 'FoSAM uses the camera to scan a contact card or an invitation.',
      NSLocalNetworkUsageDescription: 'FoSAM links to other FoSAM nodes on this network when you ask it to.',
      NSBonjourServices: ['_fosam._tcp'],
    },
  },
  // The zip runs from a USB stick. The installer holds the whole app and downloads nothing.
  win: { target: ['nsis', 'zip'], icon: 'resources/icon.png' },
};
