export { DEFAULT_KEYMAP, loadKeymap } from './keymap.ts';
export { loadTheme } from './theme.ts';
export { processTty } from './tty.ts';
export { runWorkbench } from './workbench.ts';
