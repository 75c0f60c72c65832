import './scheduler.js';

export { CronExpression } from './cron-expression.js';
export { Scheduled, type ScheduleOptions } from './scheduled.js';
