import './retry-aspect.js';

export { Retryable, type RetryOptions } from './retryable.js';
