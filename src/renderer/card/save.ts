/** The card's QR code as a file. Its name says nothing of whose it is. */
import { download } from '../ui/download.ts';
import { drawQr } from './qr.ts';

const PIXELS_PER_MODULE = 10;

export async function savePng(card: string): Promise<void> {
  const { side, path } = drawQr(card);
  const canvas = new OffscreenCanvas(side * PIXELS_PER_MODULE, side * PIXELS_PER_MODULE);
  const pen = canvas.getContext('2d');
  if (!pen) throw new Error('There is no canvas to draw on.');
  pen.scale(PIXELS_PER_MODULE, PIXELS_PER_MODULE);
  pen.fillStyle = '#fff';
  pen.fillRect(0, 0, side, side);
  pen.fillStyle = '#000';
  pen.fill(new Path2D(path));
  download(await canvas.convertToBlob(), 'fosam-card.png');
}

export function saveSvg(card: string): void {
  const { side, path } = drawQr(card);
  const size = side * PIXELS_PER_MODULE;
  const svg = `<svg xmlns="http://www.w3.org/2000/svg" width="${size}" height="${size}" viewBox="0 0 ${side} ${side}">
<rect width="${side}" height="${side}" fill="#fff"/>
<path d="${path}" shape-rendering="crispEdges"/>
</svg>
`;
  download(new Blob([svg], { type: 'image/svg+xml' }), 'fosam-card.svg');
}
