import { parseMediaCondition } from '../../runtime/mapping/conditions.js';
import { isCompatible } from '../../runtime/mapping/media-type.js';
import { missingConverter } from '../diagnostics/catalogue.js';
import { allResultTypes, type ResultType } from '../model/handler.js';
import { isJson, JSON_TYPE } from '../model/media-types.js';
import type { Rule } from './rule.js';

const WITHOUT_BODY: readonly ResultType['kind'][] = ['nothing', 'missing', 'entity'];

/** A handler that returns only data must be able to write each type that it `produces`. */
export const producedTypes: Rule = ({ plan, report }) => {
  for (const { produces, handler, label } of plan.routes) {
    if (produces.length === 0 || handler.parameters.some(({ source }) => source === 'node-response')) continue;
    // In a union with text or bytes, which can have any media type, data is mostly an error body and meant to be JSON.
    const [data, other] = allResultTypes(handler.resultTypes).filter(({ kind }) => !WITHOUT_BODY.includes(kind));
    if (data?.kind !== 'data' || other) continue;

    const messageConverters = data.messageConverters.filter(({ bean }) =>
      plan.components.some(({ id }) => id === bean),
    );
    const written = [JSON_TYPE, ...messageConverters.map(({ mediaType }) => mediaType)].map(parseMediaCondition);
    for (const type of produces) {
      const { media, negated } = parseMediaCondition(type);
      if (!negated && !isJson(type) && !written.some((one) => isCompatible(one.media, media)))
        report(missingConverter.forData(handler.mapping?.location, label, type));
    }
  }
};
