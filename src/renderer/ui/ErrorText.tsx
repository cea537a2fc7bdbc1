import { CircleAlert } from 'lucide-react';
import type { ReactNode } from 'react';

export function ErrorText({ error }: { error?: string | null }): ReactNode {
  if (!error) return null;
  return (
    <p className="error-text" role="alert">
      <CircleAlert aria-hidden />
      {error}
    </p>
  );
}
