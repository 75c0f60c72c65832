import { Bean, Component, Configuration } from 'prewire';

export interface PaymentGateway {
  readonly name: string;
}

@Component
export class Stripe implements PaymentGateway {
  readonly name = 'stripe';
}

@Configuration
export class Gateways {
  @Bean fake(): PaymentGateway {
    return { name: 'fake' };
  }
}

@Component
export class Checkout {
  constructor(readonly payments: PaymentGateway) {}
}
