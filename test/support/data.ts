import { inherits } from 'node:util';
import { delay } from './project';

/** The data map of fixtures/cases, and how often its counted functions ran. */
export function caseData() {
  const calls = { tick: 0, fail: 0, Pool: 0 };

  class Pool {
    options;
    constructor(options) {
      calls.Pool++;
      this.options = options;
    }
  }
  function OldPool(size) {
    this.size = size;
  }
  OldPool.prototype.drain = () => undefined;
  function OldHeir() {}
  inherits(OldHeir, OldPool);

  const account = new (class {
    #name = 'ops';
    get owner() {
      return this.#name;
    }
    greet(greeting) {
      return [greeting, this.#name].join(' ');
    }
  })();

  const functions = {
    add: (a, b) => a + b,
    apply: (run, ...args) => run(...args),
    *counting() {
      yield 1;
    },
    defaults: () => ({ host: 'localhost', port: 5432 }),
    echo: (...args) => args,
    fail() {
      calls.fail++;
      throw new Error('boom');
    },
    failLater: () => delay(5).then(() => Promise.reject(new Error('late boom'))),
    later: (value) => delay(5, value),
    plain: function (value) {
      return value;
    },
    spoil: ({ list }) => list.push(0) && 'spoilt',
    tick: () => ++calls.tick,
    typeOf: (value) => typeof value,
    untrusted: () => ({ a: '{tick}', b: '${env:SECRET}', c: { $fill: 'tick' } }),
  };
  const values = {
    account,
    app: {
      name: 'shop',
      port: 8080,
      debug: false,
      retries: 0,
      proxy: null,
      hosts: ['a.test', 'b.test'],
      'log.level': 'warn',
    },
    broken: {
      get value() {
        throw new Error('no value today');
      },
    },
    logging: { level: { root: 'info' }, 'level.sql': 'debug' },
    promised: Promise.resolve('kept'),
    'two parts': 'found',
  };
  // Made from text, as only a function outside strict mode has a `caller` of its own.
  const Bare = new Function('return function Bare(value) { this.value = value; }')();
  return { calls, data: { ...functions, ...values, Bare, Pool, OldPool, OldHeir, BigInt, Date, Map, Number, String } };
}
