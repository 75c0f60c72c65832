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

declare module '@nestjs/swagger' {
  export const ApiTags: (...tags: string[]) => ClassDecorator;
  export const ApiBearerAuth: () => ClassDecorator;
  export const ApiOkResponse: (options: object) => MethodDecorator;
  export const ApiProperty: () => PropertyDecorator;
  export const PartialType: (type: unknown) => unknown;
}

declare module '@nestjs/throttler' {
  export const Throttle: (options: object) => MethodDecorator;
}

declare module '@nestjs/schedule' {
  export const Cron: (expression: string) => MethodDecorator;
  export enum CronExpression {
    EVERY_HOUR = '0 * * * *',
  }
}

declare module '@nestjs/event-emitter' {
  export const OnEvent: (name: string) => MethodDecorator;
}
