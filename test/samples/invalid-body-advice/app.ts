import { Component, GetMapping, ResponseEntity, RestController, type ResponseBodyAdvice } from 'prewire';

@Component
export class Envelope implements ResponseBodyAdvice {
  beforeBodyWrite(body: unknown) {
    return { data: body };
  }
}

@Component
export class Forgetful implements ResponseBodyAdvice {
  beforeBodyWrite<T>(body: T) {
    if (body) return { data: body };
  }
}

@Component
export class WithStatus implements ResponseBodyAdvice {
  beforeBodyWrite<T>(body: T) {
    return ResponseEntity.ok(body);
  }
}

@Component
export class OnlyLists implements ResponseBodyAdvice {
  beforeBodyWrite<T>(body: T): T | { items: T } {
    return Array.isArray(body) ? { items: body } : body;
  }
}

@RestController
export class Pets {
  @GetMapping('/pets')
  list(): string[] {
    return [];
  }
}
