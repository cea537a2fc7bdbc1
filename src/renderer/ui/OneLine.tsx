import { Fragment, type ReactNode } from 'react';

/** Several lines run together into one. Each keeps its own direction, and the first sets that of the whole. */
export function OneLine({ text }: { text: string }): ReactNode {
  const [first, ...rest] = text.trimStart().split('\n');
  return (
    <>
      {first}
      {rest.map((line, index) => (
        // biome-ignore lint/suspicious/noArrayIndexKey: lines have no identity but their place
        <Fragment key={index}>
          {' '}
          <bdi>{line}</bdi>
        </Fragment>
      ))}
    </>
  );
}
