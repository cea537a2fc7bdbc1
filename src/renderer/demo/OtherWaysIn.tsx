import type { ReactNode } from 'react';

export function OtherWaysIn(): ReactNode {
  return null;
}
