import { parseMediaCondition } from '../../runtime/mapping/conditions.js';
import { isCompatible } from '../../runtime/mapping/media-type.js';
import { missingConverter } from '../diagnostics/catalogue.js';
import { isJson, JSON_TYPE } from '../model/media-types.js';
import type { Rule } from './rule.js';

const ALWAYS_READ = [JSON_TYPE, 'application/x-www-form-urlencoded', 'multipart/*'];

/** A handler that takes data must be able to read each type that it `consumes`. */
export const consumedTypes: Rule = ({ plan, report }) => {
  for (const { consumes, handler, label } of plan.routes) {
    const body = handler.parameters.find((parameter) => parameter.source === 'body');
    if (consumes.length === 0 || body?.as !== 'data') continue;
    const messageConverters = body.messageConverters.filter(({ bean }) =>
      plan.components.some(({ id }) => id === bean),
    );
    const read = [...ALWAYS_READ, ...messageConverters.map(({ mediaType }) => mediaType)].map(parseMediaCondition);
    for (const type of consumes) {
      const { media, negated } = parseMediaCondition(type);
      if (!negated && !isJson(type) && !read.some((one) => isCompatible(one.media, media)))
        report(missingConverter.forBody(handler.mapping?.location, label, type));
    }
  }
};
