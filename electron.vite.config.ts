import react from '@vitejs/plugin-react';
import { defineConfig } from 'electron-vite';

export default defineConfig({
  main: {
    build: {
      // The command line runs this same bundle on plain Node.
      target: 'node20',
      rolldownOptions: {
        input: {
          index: 'src/main/desktop/index.ts',
          cli: 'src/main/cli/index.ts',
          'crypto-worker': 'src/main/node/workers/worker.ts',
          'sim-worker': 'src/main/simulator/worker.ts',
          'bench-subject': 'src/main/bench/subject-process.ts',
          radio: 'src/main/links/ble/process.ts',
        },
        // One flat folder, so that any chunk finds a worker or the window relative to itself.
        output: { chunkFileNames: '[name]-[hash].js' },
      },
    },
  },
  preload: {
    build: {
      // A sandboxed preload is a single CommonJS file.
      externalizeDeps: false,
      rolldownOptions: {
        input: { index: 'src/main/desktop/preload.ts' },
        output: { format: 'cjs', entryFileNames: '[name].cjs' },
      },
    },
  },
  renderer: { plugins: [react()], build: { minify: true, chunkSizeWarningLimit: 4096 } },
});
