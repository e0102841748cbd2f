# The same fields and checks as examples/gif.ts.
meta: { id: gif, endian: le, bit-endian: be }
seq:
  - { id: magic, contents: GIF }
  - { id: version, type: str, size: 3, encoding: ASCII, valid: { any-of: ['"87a"', '"89a"'] } }
  - { id: screen_width, type: u2 }
  - { id: screen_height, type: u2 }
  - { id: has_palette, type: b1 }
  - { id: stored_depth, type: b3 }
  - { id: is_sorted, type: b1 }
  - { id: palette_exponent, type: b3 }
  - { id: background, type: u1 }
  - { id: aspect_ratio, type: u1 }
  - { id: palette, type: color, repeat: expr, repeat-expr: 2 << palette_exponent, if: has_palette }
  - { id: blocks, type: block, repeat: until, repeat-until: _.kind == 0x3b }
instances:
  depth: { value: stored_depth + 1 }
types:
  color:
    seq: [{ id: red, type: u1 }, { id: green, type: u1 }, { id: blue, type: u1 }]
  piece:
    seq: [{ id: len_data, type: u1 }, { id: data, size: len_data }]
  pieces:
    seq: [{ id: pieces, type: piece, repeat: until, repeat-until: _.len_data == 0 }]
  block:
    seq:
      - { id: kind, type: u1 }
      - { id: body, type: { switch-on: kind, cases: { 0x21: extension, 0x2c: image } } }
  extension:
    seq:
      - { id: label, type: u1 }
      - { id: content, type: { switch-on: label, cases: { 0xf9: control, _: pieces } } }
  control:
    seq:
      - { id: size, type: u1, valid: 4 }
      - { id: reserved, type: b3 }
      - { id: disposal, type: b3 }
      - { id: waits_for_input, type: b1 }
      - { id: is_transparent, type: b1 }
      - { id: hundredths, type: u2 }
      - { id: transparent_color, type: u1 }
      - { id: end, type: u1, valid: 0 }
  image:
    seq:
      - { id: left, type: u2 }
      - { id: top, type: u2 }
      - { id: width, type: u2, valid: { expr: left + _ <= _root.screen_width } }
      - { id: height, type: u2, valid: { expr: top + _ <= _root.screen_height } }
      - { id: has_palette, type: b1 }
      - { id: is_interlaced, type: b1 }
      - { id: is_sorted, type: b1 }
      - { id: reserved, type: b2 }
      - { id: palette_exponent, type: b3 }
      - { id: palette, type: color, repeat: expr, repeat-expr: 2 << palette_exponent, if: has_palette }
      - { id: code_size, type: u1 }
      - { id: pixels, type: piece, repeat: until, repeat-until: _.len_data == 0 }
