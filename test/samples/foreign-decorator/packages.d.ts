// Stand-ins for the packages. Nothing here is from 'prewire'.
declare module '@nestjs/common' {
  export const Get: (path?: string) => MethodDecorator;
  export const HttpCode: (status: number) => MethodDecorator;
  export const Injectable: () => ClassDecorator;
  export const UseGuards: (...guards: unknown[]) => MethodDecorator & ClassDecorator;
  export const applyDecorators: (...decorators: unknown[]) => MethodDecorator;
  export const Controller: () => ClassDecorator;
  export interface CanActivate {}
  export class ForbiddenException extends Error {}
}

declare module 'class-validator' {
  export const IsEmail: () => PropertyDecorator;
  export const IsString: () => PropertyDecorator;
}

declare module 'class-transformer' {
  export const Exclude: () => PropertyDecorator;
}

declare module 'typeorm' {
  export const Column: () => PropertyDecorator;
}
