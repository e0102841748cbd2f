import { loadXml } from 'byteplan/xml';

export const documentOf = (body, spaces = '') =>
  `<DataEx>${spaces}<MessageSpace><Message><Name>M</Name>\n<Body name="root" className="a.Root">\n${body}</Body></Message></MessageSpace></DataEx>`;

export const messageOf = (body, bindings?, spaces?) => loadXml(documentOf(body, spaces), bindings).M;

export function block(name, dataType, attributes = '', properties = {}) {
  const set = Object.entries(properties).map(([key, value]) => `<Prop name="${key}">${value}</Prop>`);
  return `<Block name="${name}" dataType="${dataType}" ${attributes}><CodecPropSet>${set.join('')}</CodecPropSet></Block>`;
}
