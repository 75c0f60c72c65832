import type { AnnotationValue } from '../../model/annotation.js';
import type { ModuleWriter } from '../code/module.js';
import { key, literal, object } from '../code/syntax.js';

export function annotationValueText(module: ModuleWriter, value: AnnotationValue): string {
  switch (value.kind) {
    case 'scalar':
      return literal(value.value);
    case 'list':
      return `[${value.items.map((item) => annotationValueText(module, item)).join(', ')}]`;
    case 'object':
      return object([...value.fields].map(([name, field]) => `${key(name)}: ${annotationValueText(module, field)}`));
    case 'reference':
      return module.value(value.reference);
  }
}
