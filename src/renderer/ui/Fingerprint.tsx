import type { ReactNode } from 'react';

/** In groups of four, which two people can read out to each other. */
export function Fingerprint({ value }: { value: string }): ReactNode {
  return (
    <code className="fingerprint" dir="ltr">
      {value.match(/.{1,4}/g)?.join(' ')}
    </code>
  );
}
