import { prewire } from 'prewire/vite';
import { defineConfig } from 'vitest/config';

export default defineConfig(({ mode }) => ({
  plugins: [prewire()],
  test: {
    // The replicas need nginx and a PostgreSQL server, and the contract its own packages, so each has a command.
    include: [['replicas', 'contract'].includes(mode) ? `test/${mode}/*.test.ts` : 'test/*.test.ts'],
    // A new embedded database takes some seconds to set itself up. These limits only catch a hang.
    testTimeout: 180_000,
    hookTimeout: 180_000,
  },
}));
