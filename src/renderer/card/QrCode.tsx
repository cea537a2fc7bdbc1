import { type ReactNode, useMemo } from 'react';
import { drawQr } from './qr.ts';

/** Black on white in every theme: many scanners cannot read an inverted code. */
export function QrCode({ text, label }: { text: string; label: string }): ReactNode {
  const { side, path } = useMemo(() => drawQr(text), [text]);
  // A whole number of pixels for each module keeps them all the same size.
  const inlineSize = `round(down, 100%, ${side}px)`;
  return (
    <svg className="qr" style={{ inlineSize }} viewBox={`0 0 ${side} ${side}`} role="img" aria-label={label}>
      <rect width={side} height={side} fill="#fff" />
      <path d={path} fill="#000" shapeRendering="crispEdges" />
    </svg>
  );
}
