import { useStore } from '@nanostores/react';
import { Box, Text } from 'ink';
import type { ReactElement } from 'react';
import { paintWindowRow } from '../frame.ts';
import type { StoreProps } from '../stores.ts';

/** Every row of the window but the last. */
export function ScreenView({ stores }: StoreProps): ReactElement {
  const { image } = useStore(stores.$screen);
  const window = useStore(stores.$window);
  return (
    <Box flexDirection="column">
      {Array.from({ length: window.rows - 1 }, (_, row) => (
        <Text key={row} wrap="truncate">
          {paintWindowRow(image, window, stores.$status.get(), row, stores.palette) || ' '}
        </Text>
      ))}
    </Box>
  );
}
