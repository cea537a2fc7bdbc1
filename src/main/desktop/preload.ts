/** All that the page gets from outside its sandbox: `window.fosam`, and `window.raiseFosam`. */
import { contextBridge, type IpcRendererEvent, ipcRenderer } from 'electron';
import type { ApiEvent, Endpoint } from '../../core/api.ts';
import { CHANNELS } from './channels.ts';

const endpoint: Endpoint = {
  call: (request) =>
    ipcRenderer
      .invoke(CHANNELS.call, request)
      .catch(() => ({ ok: false, error: 'The request did not reach the node.', code: 'disconnected' })),

  subscribe(listener) {
    // The IPC event stays on this side: its `sender` would hand the page all of ipcRenderer.
    const forward = (_ipcEvent: IpcRendererEvent, event: ApiEvent): void => listener(event);
    ipcRenderer.on(CHANNELS.event, forward);
    return () => void ipcRenderer.removeListener(CHANNELS.event, forward);
  },
};

contextBridge.exposeInMainWorld('fosam', endpoint);
contextBridge.exposeInMainWorld('raiseFosam', () => ipcRenderer.invoke(CHANNELS.raise));
