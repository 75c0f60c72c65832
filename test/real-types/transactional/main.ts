import { createApplication } from 'prewire';

export const start = (url: string) => createApplication({ logger: false, config: { 'database.url': url } });
