// Jest's globals on top of `node:test`, so that windows.mjs can run a test file as it is.
const { after, afterEach, before, beforeEach, describe, test } = require('node:test');
const { expect } = require('expect');
const { bind } = require('jest-each');
const { ModuleMocker } = require('jest-mock');

function likeJest(define) {
  const withOptions = (options) => {
    const one = (name, body) => void define(name, options, () => body());
    return Object.assign(one, { each: bind(one, false) });
  };
  return Object.assign(withOptions({}), { skip: withOptions({ skip: true }) });
}

Object.assign(globalThis, {
  describe: likeJest(describe),
  test: likeJest(test),
  beforeAll: before,
  afterAll: after,
  beforeEach,
  afterEach,
  expect,
  jest: new ModuleMocker(globalThis),
});
