import { GetMapping, PostMapping, RestController, type RequestBody } from 'prewire';
import {
  DataTypes,
  Model,
  Sequelize,
  type CreationAttributes,
  type CreationOptional,
  type InferAttributes,
  type InferCreationAttributes,
} from 'sequelize';

export class Account extends Model<InferAttributes<Account>, InferCreationAttributes<Account>> {
  declare id: CreationOptional<number>;
  declare name: string;
  declare seen: Date | null;
}

// Building a row needs no connection, and so no driver.
const sequelize = new Sequelize({ dialect: 'sqlite', dialectModule: {} });
Account.init(
  { id: { type: DataTypes.INTEGER, primaryKey: true }, name: DataTypes.STRING, seen: DataTypes.DATE },
  { sequelize },
);
const account = Account.build({ id: 1, name: 'Ann', seen: new Date(0) });

@RestController('/sequelize')
export class SequelizeController {
  @GetMapping('/model')
  model() {
    return account;
  }

  @GetMapping('/counted')
  counted() {
    return { rows: [account], count: 1 };
  }

  @GetMapping('/plain')
  plain() {
    return account.get({ plain: true });
  }

  @PostMapping('/create')
  create(body: RequestBody<CreationAttributes<Account>>) {
    return body;
  }
}
