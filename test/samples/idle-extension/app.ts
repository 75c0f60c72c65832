import { Bean, Component, ControllerAdvice, GetMapping, MessageConverter, RestController } from 'prewire';
import type { ArgumentResolver, BeanPostProcessor, Converter, HealthIndicator } from 'prewire';
import type { RequestHandler, RequestMatcher, RequestParam, ResultHandler, View, ViewResolver } from 'prewire';

@Component
export class Envelope implements ResultHandler<object> {
  handle(): void {}
}

@Component
export class Trimmer implements Converter<string> {
  convert = (text: string) => text.trim();
}

export interface Caller {
  name: string;
}

@Component
export class Callers implements ArgumentResolver<Caller> {
  resolve = () => ({ name: 'Ada' });
}

@Component
export class Timing implements BeanPostProcessor<Caller> {
  postProcessAfterInitialization(): void {}
}

@MessageConverter('text/csv')
export class Csv implements MessageConverter<object[]> {
  write = () => '';
}

@ControllerAdvice
export class Advice {
  @Bean
  static tsv(): MessageConverter {
    return { write: () => '' };
  }
}

@Component
export class Version implements RequestMatcher<number> {
  matches = () => true;
}

@Component
export class Page implements View, ViewResolver {
  render = () => '';
  resolveView = () => this;
}

@Component
export class Database implements HealthIndicator {
  isReady = () => true;
  isAlive = () => true;
  isLike = (name: string) => name === 'sql';
}

@Component
export class Empty implements BeanPostProcessor {}

@Component
export class Undeclared {
  postProcessAfterInitialization(): void {}
}

export class Unmarked implements Converter<URL> {
  convert = (text: string) => new URL(text);
}

@Component
export class Xml implements MessageConverter {
  write = () => '';
}

@Component
export class Status implements RequestHandler {
  handleRequest = () => 'up';
}

@RestController
export class Pets {
  @GetMapping('/pet')
  find(name: RequestParam<string>): { name: string } {
    return { name };
  }
}
