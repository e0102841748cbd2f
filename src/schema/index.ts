export { jsonSchemaOf } from './json-schema/json-schema.js';
export { sample } from './sample/sample.js';
export { type Format, type Spec, specOf } from './spec/spec.js';
export { type StandardSchema, standardSchema } from './standard-schema.js';
export { type Issue, validate } from './validate.js';
