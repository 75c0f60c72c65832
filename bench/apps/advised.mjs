// The usual application, with an aspect that only proceeds around every method of some of its beans.
import { prewire } from './prewire.mjs';

const aspect = `
import { annotation, Aspect, type MethodInterceptor, type MethodInvocation } from 'prewire';

export const Advised = annotation();

@Aspect(Advised)
export class PassThrough implements MethodInterceptor<true> {
  invoke(call: MethodInvocation<true>): unknown {
    return call.proceed();
  }
}`;

const annotate = (text) =>
  `import { Advised } from '../aspect.js';\n${text.replace('\nexport class', '\n@Advised\nexport class')}`;

/** `layers` are the kinds of bean that are advised, as their files' names have them. */
const advising = (label, layers) => ({
  ...prewire,
  id: `prewire-advised-${layers.length}`,
  label,
  sources(resources) {
    const files = Object.entries(prewire.sources(resources)).map(([path, text]) => [
      path,
      layers.some((layer) => path.endsWith(`.${layer}.ts`)) ? annotate(text) : text,
    ]);
    return { ...Object.fromEntries(files), 'aspect.ts': aspect };
  },
});

export const advisedServices = advising('Services advised', ['service']);
export const advisedBeans = advising('Every bean advised', ['controller', 'service', 'repository']);
