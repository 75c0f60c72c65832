import { DATA_SIZE_FORMS } from '../../../runtime/values/data-size.js';
import { DURATION_FORMS } from '../../../runtime/values/duration.js';

/** For each kind of number with a unit: the runtime's decoder, and its description in the error for a union. */
export const QUANTITIES = {
  duration: { decoder: 'duration', expected: DURATION_FORMS },
  dataSize: { decoder: 'dataSize', expected: DATA_SIZE_FORMS },
};
