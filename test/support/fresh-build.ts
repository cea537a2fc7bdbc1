/** The global set-up of both runners, so that no test meets a stale `out/`, however it is started. */
import { ensureBuilt } from '../../scripts/lib/build.mjs';
import { say } from '../../scripts/lib/run.mjs';

async function build() {
  if (!(await ensureBuilt())) say('The build failed, so every test that runs it will fail.');
}

export default async function setUp(runner) {
  await build();
  // Vitest's watch mode.
  runner.onTestsRerun?.(build);
}
