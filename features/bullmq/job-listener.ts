import { Job } from 'bullmq';
import { annotation, type Int, type Minimum, type Pattern } from 'prewire';

/** BullMQ puts colons between the parts of a key. A placeholder would not be resolved. */
type QueueName = string & Pattern<'^[^:$]+$'>;

/** Which jobs a method runs, and how many at once. */
export interface JobListenerOptions {
  readonly queue: QueueName;
  /** The most jobs that one process runs at once. By default 1. */
  readonly concurrency?: Int & Minimum<1>;
}

/**
 * Runs a method for each job of a queue. Its first parameter is the payload, which is checked against its type. It may also
 * take an `AbortSignal`, which aborts as closing begins, and then BullMQ's `Job`.
 */
export const JobListener = annotation<QueueName | JobListenerOptions>({
  target: 'method',
  generator: false,
  parameters: ['codec', AbortSignal, Job],
  outsideRequests: true,
});
