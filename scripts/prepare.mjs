/** npm's `prepare`: builds, so that a tarball or an install from git holds the command. */
import { prepare } from './lib/prepare.mjs';

await prepare();
