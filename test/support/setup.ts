import { vi } from 'vitest';
import { optimiseLess } from '../../integration/hosts/cli/v8-flags.js';

// A worker spends most of its time in the compiler, as the command does.
optimiseLess();

// Test files share their worker, and with it the loaded compiler. The support modules keep folders and servers for one file,
// so each file gets its own copy of those.
vi.resetModules();
