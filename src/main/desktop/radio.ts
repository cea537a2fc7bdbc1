/** The desktop app's radio: the command line's flags, and a way to start the process that suits each system. */
import type { UtilityProcess } from 'electron';
import type { Report } from '../links/ble/messages.ts';
import { besideBundle, forkRadio, radioEnvironment, type SpawnRadio } from '../links/ble/spawn.ts';
import { optionsFromArguments, type RadioOptions } from '../links/radio-options.ts';

export function desktopRadioOptions(): RadioOptions {
  // Chromium starts its Linux children with no_new_privs, under which the helper would get no capability.
  const spawn = process.platform === 'linux' ? forkRadio : forkUtility;
  return { ...optionsFromArguments(process.argv.slice(1)), spawn };
}

/** Works with the `runAsNode` fuse off, so that no other program can borrow the app's permissions. */
const forkUtility: SpawnRadio = ({ onReport, onExit }) => {
  let child: UtilityProcess | undefined;
  const started = import('electron').then(({ utilityProcess }) => {
    const options = { env: radioEnvironment(), stdio: 'ignore', serviceName: 'FoSAM radio' };
    child = utilityProcess.fork(besideBundle('radio.js'), [], options);
    return child.on('message', (report: Report) => onReport(report)).once('exit', onExit);
  });
  started.catch(onExit);
  const whenStarted = (act: (running: UtilityProcess) => void): void => {
    // A process that has ended takes no orders, and its end is reported above.
    started.then(act).catch(() => undefined);
  };
  return {
    pid: () => child?.pid,
    order: (order) => whenStarted((running) => running.postMessage(order)),
    kill: () =>
      whenStarted((running) => (running.pid ? process.kill(running.pid, 'SIGKILL') : running.kill())),
  };
};
