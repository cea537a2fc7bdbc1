/** How far back the charts can look, in seconds. */
export const SPANS = [60, 600, 3600] as const;
export type Span = (typeof SPANS)[number];

/** The seconds that one sample covers, so that no span holds much over 120. */
export const STEP_SECONDS: Record<Span, number> = { 60: 1, 600: 5, 3600: 30 };
