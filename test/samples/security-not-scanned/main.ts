import { createApplication } from 'prewire';

export const start = () => createApplication({ scan: './web' });
