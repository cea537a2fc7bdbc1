import type { ReactNode } from 'react';
import type { Spot } from './rings.ts';

/** Each fits a circle of about radius 10. */
const SHAPES = {
  circle: 'M0-10a10 10 0 1 0 0 20a10 10 0 1 0 0-20z',
  square: 'M-6-9h12q3 0 3 3v12q0 3-3 3h-12q-3 0-3-3v-12q0-3 3-3z',
  hexagon: 'M-5.5-9.5h11l5.5 9.5l-5.5 9.5h-11l-5.5-9.5z',
  triangle: 'M0-13l12 21h-24z',
};
export type Shape = keyof typeof SHAPES;

interface Props extends Partial<Spot> {
  shape: Shape;
  /** Filled, hollow, hollow and dashed, or the bold one that is this computer. */
  look: 'solid' | 'hollow' | 'flagged' | 'own';
  size?: number;
  label?: string;
}

/** A node in a picture of the mesh, or in its legend. */
export function Mark({ shape, look, x = 0, y = 0, size = 7, label }: Props): ReactNode {
  return (
    <g
      className="mark"
      data-look={look}
      data-small={size < 7}
      transform={`translate(${x} ${y}) scale(${size / 10})`}
    >
      <path d={SHAPES[shape]} />
      {label && <text>{label}</text>}
    </g>
  );
}
