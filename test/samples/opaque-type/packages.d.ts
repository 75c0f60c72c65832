declare module 'streams' {
  export class Observable<T> {
    source: Observable<unknown> | undefined;
    subscribe(next: (value: T) => void): void;
    pipe(): Observable<T>;
    forEach(next: (value: T) => void): Promise<void>;
  }
}

declare module 'money' {
  export class Decimal {
    readonly digits: number[];
    plus(other: Decimal): Decimal;
    toJSON(): string;
  }
}
