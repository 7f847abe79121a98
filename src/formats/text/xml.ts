/** One pass over an XML document, which refuses entities and stops at the first limit that is passed. */
import { SaxesParser } from 'saxes';
import type { CordonError } from '../../model/errors.js';
import { type InputLimits, pastLimit } from '../../model/limits.js';
import { mostItems } from './item-limit.js';
import { MOST_COLUMNS } from './table.js';
import { unreadable } from './unreadable.js';

const CHUNK = 2 ** 16;
/** The parser holds one tag or text in many times its size. */
const LONGEST_STRETCH = 2 ** 23;

/** Tags come without their namespace prefix. The root has depth 1. */
export interface XmlVisitor {
  open(tag: string, attributes: Record<string, string | undefined>, depth: number): void;
  text?(piece: string): void;
  close?(tag: string, depth: number): void;
}

/** The name of the root element, if the text starts as XML does. */
export function rootTag(text: string): string | undefined {
  const start = text.slice(0, CHUNK).replace(/<!--.*?(?:-->|$)/gs, '');
  return /^\s*</.test(start) ? /<(?:[\w.-]{1,99}:)?([a-z][\w.-]*)/i.exec(start)?.[1] : undefined;
}

export class XmlReader {
  private readonly parser = new SaxesParser();

  constructor(private readonly limits: InputLimits) {}

  get line(): number {
    return this.parser.line;
  }

  /** A refusal that says where the reader stands. */
  fault(cause: string): CordonError {
    return unreadable(`At line ${this.parser.line}, column ${this.parser.column}: ${cause}`);
  }

  read(document: string, visitor: XmlVisitor): void {
    const { parser, limits } = this;
    const mostElements = Math.ceil(mostItems(limits) / 2);
    const localName = (name: string): string => name.slice(name.indexOf(':') + 1);
    let [depth, elements, attributeCount, stretch] = [0, 0, 0, 0];
    function countElements(more: number): void {
      elements += more;
      if (elements > mostElements) throw pastLimit('The number of XML elements', mostElements, 'MAX_BODY_BYTES / 16');
    }
    parser.on('doctype', (doctype) => {
      if (doctype.includes('<!ENTITY'))
        throw this.fault('entity declarations are not accepted. Save the file without its DOCTYPE.');
    });
    parser.on('attribute', () => {
      if (++attributeCount > MOST_COLUMNS) throw this.fault(`a tag has more than ${MOST_COLUMNS} attributes.`);
    });
    parser.on('opentag', ({ name, attributes }) => {
      if (++depth > limits.nesting) throw pastLimit('The depth of nesting', limits.nesting, 'MAX_NESTING');
      countElements(1);
      attributeCount = stretch = 0;
      visitor.open(localName(name), attributes as Record<string, string>, depth);
    });
    if (visitor.text) {
      parser.on('text', visitor.text);
      parser.on('cdata', visitor.text);
    }
    parser.on('closetag', ({ name }) => {
      visitor.close?.(localName(name), depth);
      depth--;
    });
    const text = document.trimStart();
    try {
      for (let at = 0; at < text.length; at += CHUNK) {
        stretch += CHUNK;
        if (stretch > LONGEST_STRETCH) throw this.fault('there are more than 8 MB between one tag and the next.');
        const chunk = text.slice(at, at + CHUNK);
        // An entity such as &amp; costs as much to hold as an element.
        countElements(chunk.split('&').length - 1);
        parser.write(chunk);
      }
      parser.close();
    } catch (error) {
      const cause = /^\d+:\d+: (.*)/s.exec((error as Error).message)?.[1].slice(0, 200);
      if (!cause) throw error;
      const hint = /unclosed|unexpected end/.test(cause) ? '; the file may have been cut off' : '';
      throw this.fault(`this is not well-formed XML (${cause})${hint}.`);
    }
  }
}
