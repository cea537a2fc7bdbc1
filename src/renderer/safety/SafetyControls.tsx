import type { ReactNode } from 'react';

export function SafetyControls(): ReactNode {
  return null;
}
