import './job-listeners.js';
import './job-scheduler.js';

export { JobListener, type JobListenerOptions } from './job-listener.js';
export type { JobOptions } from './job-options.js';
export { JobQueues, type JobQueue } from './job-queues.js';
export { ScheduledJob, type ScheduledJobOptions } from './scheduled-job.js';
