import { create } from 'qrcode';

/** The blank margin, in modules, that the QR standard asks for. */
const QUIET_ZONE = 4;

export interface QrDrawing {
  /** Modules along one side, quiet zone included. */
  side: number;
  /** An SVG path of the dark modules, each one unit square. */
  path: string;
}

/** Alphanumeric mode and the lightest error correction give the fewest, and so the largest, modules. */
export function drawQr(text: string): QrDrawing {
  const { modules } = create([{ mode: 'alphanumeric', data: text }], { errorCorrectionLevel: 'L' });
  let path = '';
  for (let row = 0; row < modules.size; row++) {
    for (let column = 0; column < modules.size; column++) {
      if (modules.get(row, column)) path += `M${column + QUIET_ZONE} ${row + QUIET_ZONE}h1v1h-1z`;
    }
  }
  return { side: modules.size + 2 * QUIET_ZONE, path };
}
