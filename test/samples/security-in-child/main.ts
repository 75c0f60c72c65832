import { createApplication } from 'prewire';

const parent = await createApplication();
await createApplication({ parent, scan: './child' });
