import { type ChangeEvent, type ComponentProps, type ReactNode, useRef } from 'react';
import { Button } from './Button.tsx';

interface Props extends ComponentProps<typeof Button> {
  onFile(file: File): void;
}

/** Opens the system's file chooser. */
export function FileButton({ onFile, ...button }: Props): ReactNode {
  const chooser = useRef<HTMLInputElement>(null);

  function chosen({ target }: ChangeEvent<HTMLInputElement>): void {
    const file = target.files?.[0];
    if (file) onFile(file);
    // Or choosing the same file again would be no change.
    target.value = '';
  }

  return (
    <>
      <Button {...button} onClick={() => chooser.current?.click()} />
      <input ref={chooser} type="file" hidden onChange={chosen} />
    </>
  );
}
