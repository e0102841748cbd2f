export type { XmlBindings } from './bindings.js';
export { DataExFactory } from './data-ex-factory.js';
export { loadXml } from './load.js';
