import type { ReactNode } from 'react';

export function SafetyBanners(): ReactNode {
  return null;
}
