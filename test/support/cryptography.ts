/** Before each test file: the cryptography that a worker would use. FOSAM_PAIRING=wasm runs the suite on the other. */
import { startCryptography } from '../../src/main/crypto/start.ts';

await startCryptography();
