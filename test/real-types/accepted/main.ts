import { createApplication } from 'prewire';

export const start = () => createApplication({ logger: { level: 'error' } });
