// A setup file: a test file fails if generated code leaves one of its fields to the walker, unless that kind is listed here.
import { afterAll, expect } from 'vitest';
import { TextNode } from '../../src/codecs/strings/text/text-node.js';
import { Emitter } from '../../src/compile/emitter.js';
import { ReadEmitter, compileRead } from '../../src/compile/read-emitter.js';
import { WriteEmitter, compileWrite } from '../../src/compile/write-emitter.js';
import { watchCompiling } from '../support/probes.js';

/** By class, with the reason. */
const LEFT_TO_WALKER = {
  'bit fields': 'where the place in the byte depends on the data, as in an array of them',
  ViewNode: 'with a when or a varying size; it calls the generated code of each view on trial',
  HexedNode: 'it calls the generated code of its content on a copy',
  BareSalvageNode: 'under --salvage; it calls the generated code of the record, and walks only a bad one',
  ByteOrderNode: 'one mark a file',
  DerivedNode: 'on encoding, if another field names it: it enters the ledger, where a size may solve through it',
  LateAtNode: 'it only notes its target, for which it calls generated code later',
  StorageNode: 'on encoding the targets of offsets',
  LengthPrefixNode: 'on encoding a frame',
  UnknownRecordNode: 'a tag that is not declared',
  'TextNode of a varying size': 'on encoding',
  PaddedBytesNode: 'bytes that are padded as text is',
  VaryingBlockNode: 'an XML block whose size is in the data',
  ZeroNode: 'an XML block of no bytes',
  'text of Date': 'a pattern that can be split in several ways, or that Java reads otherwise',
  'text of words': 'a Boolean or an enum, where the bytes alone do not show the padding',
};

function kindOf({ constructor: { name }, facts, element }) {
  if (facts.bitOrder ?? element?.facts.bitOrder) return 'bit fields';
  return name === 'TextNode' && facts.size === undefined ? `${name} of a varying size` : name;
}

const used = { compiledRead: new Set(), compiledWrite: new Set() };
watchCompiling((plan, _, method) => used[method].add(plan.node));

function around(owner, method, wrap) {
  const original = owner[method];
  owner[method] = function (...args) {
    return wrap(args, () => original.apply(this, args));
  };
}

/** A call inside a branch of the node's own code is for unusual data, and does not count. */
function walkedKinds() {
  const found = new Set();
  const open = [];
  const inside = (node, work) => (open.push(node), [work(), open.pop()][0]);
  const note = (node) => open.at(-1) === node && found.add(kindOf(node));
  const noteText = (node, method, work) => {
    const { format } = node;
    const own = format[method];
    let hasCode = false;
    format[method] = (...args) => {
      const source = own?.(...args);
      hasCode = source !== undefined;
      return source;
    };
    const result = work();
    format[method] = own;
    if (!hasCode && format.name !== 'String')
      found.add(`text of ${format.declared?.words ? 'words' : format.name.split(' ')[0]}`);
    return result;
  };
  for (const [emitter, method] of [
    [ReadEmitter, 'emitRead'],
    [WriteEmitter, 'emitWrite'],
  ])
    around(emitter.prototype, 'inline', ([node], work) =>
      inside(node, () => (node instanceof TextNode && node.facts.size ? noteText(node, method, work) : work())),
    );
  around(Emitter.prototype, 'block', (_, work) => inside(undefined, work));
  around(ReadEmitter.prototype, 'walk', ([node], work) => (note(node), work()));
  around(
    WriteEmitter.prototype,
    'methodCall',
    ([node, method], work) => (method === 'write' && note(node), work()),
  );
  for (const root of used.compiledRead) compileRead(root);
  for (const root of used.compiledWrite) compileWrite(root);
  return [...found];
}

afterAll(() => {
  expect(walkedKinds().filter((kind) => !(kind in LEFT_TO_WALKER))).toEqual([]);
}, 120_000);
