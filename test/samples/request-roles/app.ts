import { Bean, Configuration, Interceptor, Scope, type HandlerInterceptor } from 'prewire';

@Interceptor @Scope('request') export class Audit implements HandlerInterceptor { postHandle() {} }

@Configuration @Scope('request') export class Data { @Bean started(): Date { return new Date(); } }
