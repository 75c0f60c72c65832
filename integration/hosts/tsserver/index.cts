// tsserver loads a plugin with `require`, and calls what the module exports as a whole.
// eslint-disable-next-line @typescript-eslint/no-require-imports
import plugin = require('./plugin.js');

export = plugin.createPlugin;
