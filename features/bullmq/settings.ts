import { ConfigurationProperties, type Duration, type Int } from 'prewire';

@ConfigurationProperties('bullmq')
export class BullmqSettings {
  /**
   * The start of every key in Redis.
   * @minLength 1
   */
  prefix = 'bull';

  /** Whether this process runs jobs. It can add them either way. */
  consume = true;

  /**
   * The most runs of a job, counting the first.
   * @minimum 1
   */
  attempts: Int = 3;

  /**
   * The wait before a job's second run. Each further wait is twice as long.
   * @minimum 0
   */
  backoff: Duration = 1000;

  /**
   * How long to wait for a connection to Redis, and for a reply.
   * @minimum 1
   * @maximum 86400000
   */
  timeout: Duration = 5000;

  /**
   * How long a worker may give no sign of life before its jobs go to another.
   * @minimum 100
   * @maximum 86400000
   */
  lockDuration: Duration = 30_000;
}
