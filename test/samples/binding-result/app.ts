import { PostMapping, Preconditions, PutMapping, RestController } from 'prewire';
import type { BindingResult, PathVariable, RequestBody } from 'prewire';

export interface Entry {
  name: string;
}

@RestController
export class Entries {
  @PostMapping('/alone')
  alone(result: BindingResult): void {}

  @PostMapping('/apart/{id}')
  apart(entry: RequestBody<Entry> | undefined, id: PathVariable<string>, result: BindingResult): void {}

  @PostMapping('/text')
  text(text: RequestBody<string> | undefined, result: BindingResult): void {}

  @PostMapping('/trusting')
  trusting(entry: RequestBody<Entry>, result: BindingResult): void {}

  @PutMapping('/preempted')
  @Preconditions('version')
  preempted(entry: RequestBody<Entry> | undefined, result: BindingResult): void {}

  version(entry: RequestBody<Entry>): { etag: string } {
    return { etag: entry.name };
  }
}
