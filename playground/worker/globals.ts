// The build gives these to each module that uses them.
export { Buffer, process } from './node.js';
