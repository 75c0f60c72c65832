import { DATA_SIZE_FORMS } from '../../../runtime/values/data-size.js';
import { DURATION_FORMS } from '../../../runtime/values/duration.js';

/** For each kind of number with a unit: the runtime's decoder, and its words in the fault of a union. */
export const QUANTITIES = {
  duration: { decoder: 'duration', expected: DURATION_FORMS },
  dataSize: { decoder: 'dataSize', expected: DATA_SIZE_FORMS },
};
