/** Pictures of QR codes as a camera might take them. */
import { createHash } from 'node:crypto';
import { base32nopad } from '@scure/base';
import QRCode from 'qrcode';

/** As long as the longest real card, which takes a QR code of version 23. */
export const CARD = `FOSAM:${base32nopad.encode(createHash('shake256', { outputLength: 925 }).digest())}`;

/** The brightness, from 0 to 1, at a point whose coordinates run from -1 to 1 across the picture. */
export type Scene = (x: number, y: number) => number;

/** A code on white paper, over the middle 60% of the picture. */
export function poster(text: string): Scene {
  const { modules } = QRCode.create(text, { errorCorrectionLevel: 'L' });
  const index = (coordinate: number): number => Math.floor((coordinate / 1.2 + 0.5) * modules.size);
  return (x, y) => (Math.max(Math.abs(x), Math.abs(y)) < 0.6 && modules.get(index(y), index(x)) ? 0 : 1);
}

export function rotated(scene: Scene, degrees: number): Scene {
  const [sin, cos] = [Math.sin((degrees * Math.PI) / 180), Math.cos((degrees * Math.PI) / 180)];
  return (x, y) => scene(x * cos - y * sin, x * sin + y * cos);
}

export function tilted(scene: Scene): Scene {
  return (x, y) => scene(x / (1 + y / 6), y / (1 + y / 6));
}

export function dim(scene: Scene): Scene {
  return (x, y) => 0.1 + 0.2 * scene(x, y);
}

/** Each point is smeared over about the width of one module of a card. */
export function blurred(scene: Scene): Scene {
  const steps = [-0.004, 0, 0.004];
  const offsets = steps.flatMap((dx) => steps.map((dy) => ({ dx, dy })));
  return (x, y) => offsets.reduce((sum, { dx, dy }) => sum + scene(x + dx, y + dy), 0) / offsets.length;
}

/** A 24-bit BMP, the one format that needs no encoder. */
export function photograph(scene: Scene): Buffer {
  const [SIDE, HEADER] = [1000, 54];
  const file = Buffer.alloc(HEADER + SIDE * SIDE * 3);
  file.write('BM');
  file.writeUInt32LE(file.length, 2);
  file.writeUInt32LE(HEADER, 10);
  file.writeUInt32LE(40, 14);
  file.writeInt32LE(SIDE, 18);
  file.writeInt32LE(SIDE, 22);
  file.writeUInt16LE(1, 26);
  file.writeUInt16LE(24, 28);
  for (let pixel = 0; pixel < SIDE * SIDE; pixel++) {
    const grey = Math.round(
      255 * scene((2 * (pixel % SIDE)) / SIDE - 1, 1 - (2 * Math.floor(pixel / SIDE)) / SIDE),
    );
    file.writeUIntBE(grey * 0x010101, HEADER + pixel * 3, 3);
  }
  return file;
}
