import { UnrecoverableError } from 'bullmq';
import { Component, type AnnotatedMethod, type Lifecycle } from 'prewire';
import type { JobListener, JobListenerOptions } from './job-listener.js';
import type { Consumer } from './queue-worker.js';
import type { BullmqSettings } from './settings.js';
import type { Workers } from './workers.js';

type ListenerMethod = AnnotatedMethod<typeof JobListener>;

/** The name of a job whose payload is `undefined`, which BullMQ stores as an empty object. No queue can have it. */
export const WITHOUT_PAYLOAD = 'prewire:undefined';

/** Runs the `@JobListener` methods. */
@Component('prewireJobListeners')
export class JobListeners implements Lifecycle {
  constructor(
    private readonly methods: AnnotatedMethod<typeof JobListener>[],
    private readonly workers: Workers,
    private readonly settings: BullmqSettings,
  ) {}

  async start(): Promise<void> {
    const byQueue = new Map<string, Consumer>();
    for (const consumer of this.methods.map(consumerOf)) {
      const rival = byQueue.get(consumer.queue);
      if (rival) {
        throw new Error(
          `${rival.name} and ${consumer.name} both listen to the queue '${consumer.queue}', but a job goes to only one. Give each a queue of its own.`,
        );
      }
      byQueue.set(consumer.queue, consumer);
    }
    if (this.settings.consume) for (const consumer of byQueue.values()) await this.workers.add(consumer);
  }
}

export const optionsOf = ({ value }: ListenerMethod): JobListenerOptions =>
  typeof value === 'string' ? { queue: value } : value;

function consumerOf(method: ListenerMethod): Consumer {
  const { queue, concurrency = 1 } = optionsOf(method);
  return {
    queue,
    name: `${method.beanName}.${method.methodName}`,
    options: { concurrency },
    run: (job, signal) =>
      method.invoke(decode(method, job.name === WITHOUT_PAYLOAD ? undefined : job.data), signal, job),
  };
}

/** Another attempt would find the same payload, so the job fails at once. */
function decode({ parameters }: ListenerMethod, data: unknown): unknown {
  try {
    return parameters?.[0]?.codec?.decode(data);
  } catch (error) {
    throw new UnrecoverableError((error as Error).message);
  }
}
