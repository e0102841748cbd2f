export { deflated } from './deflated.js';
