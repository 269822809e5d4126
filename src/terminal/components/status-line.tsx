import { useStore } from '@nanostores/react';
import { Text } from 'ink';
import type { ReactElement } from 'react';
import { paintWindowRow } from '../frame.ts';
import type { StoreProps } from '../stores.ts';

/** The window's last row: keyboard lock, insert mode and cursor position. */
export function StatusLine({ stores }: StoreProps): ReactElement {
  const { image } = useStore(stores.$screen);
  const window = useStore(stores.$window);
  const status = useStore(stores.$status);
  return <Text wrap="truncate">{paintWindowRow(image, window, status, window.rows - 1, stores.palette)}</Text>;
}
