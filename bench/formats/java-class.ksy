# The same fields as examples/java-class.ts.
meta: { id: java_class, endian: be }
seq:
  - { id: magic, contents: [0xca, 0xfe, 0xba, 0xbe] }
  - { id: minor_version, type: u2 }
  - { id: major_version, type: u2 }
  - { id: pool_count, type: u2 }
  - id: pool
    type: 'slot(_index == 0 or not pool[_index - 1].is_wide)'
    repeat: expr
    repeat-expr: pool_count - 1
  - { id: access, type: u2 }
  - { id: this_class, type: u2 }
  - { id: super_class, type: u2 }
  - { id: num_interfaces, type: u2 }
  - { id: interfaces, type: u2, repeat: expr, repeat-expr: num_interfaces }
  - { id: num_fields, type: u2 }
  - { id: fields, type: field_or_method, repeat: expr, repeat-expr: num_fields }
  - { id: num_methods, type: u2 }
  - { id: methods, type: field_or_method, repeat: expr, repeat-expr: num_methods }
  - { id: num_attributes, type: u2 }
  - { id: attributes, type: attribute, repeat: expr, repeat-expr: num_attributes }
types:
  slot:
    params: [{ id: is_used, type: bool }]
    seq:
      - { id: tag, type: u1, if: is_used }
      - id: value
        if: is_used
        type:
          switch-on: tag
          cases: { 1: text, 3: s4, 4: f4, 5: s8, 6: f8, 7: u2, 8: u2, 9: pair, 10: pair, 11: pair, 12: pair, 15: handle, 16: u2, 17: pair, 18: pair, 19: u2, 20: u2 }
    instances:
      is_wide: { value: 'is_used and (tag == 5 or tag == 6)' }
  text:
    seq:
      - { id: len_text, type: u2 }
      - { id: text, type: str, size: len_text, encoding: UTF-8 }
  pair:
    seq: [{ id: first, type: u2 }, { id: second, type: u2 }]
  handle:
    seq: [{ id: kind, type: u1 }, { id: reference, type: u2 }]
  field_or_method:
    seq:
      - { id: access, type: u2 }
      - { id: name, type: u2 }
      - { id: type, type: u2 }
      - { id: num_attributes, type: u2 }
      - { id: attributes, type: attribute, repeat: expr, repeat-expr: num_attributes }
  attribute:
    seq:
      - { id: name_index, type: u2 }
      - { id: len_content, type: u4 }
      - id: content
        size: len_content
        type:
          switch-on: name
          cases: { '"Code"': code, '"ConstantValue"': index, '"SourceFile"': index, '"LineNumberTable"': lines }
    instances:
      name: { value: '_root.pool[name_index - 1].value.as<text>.text' }
  index:
    seq: [{ id: value, type: u2 }]
  lines:
    seq:
      - { id: num_lines, type: u2 }
      - { id: lines, type: pair, repeat: expr, repeat-expr: num_lines }
  handler:
    seq: [{ id: start, type: u2 }, { id: end, type: u2 }, { id: handler, type: u2 }, { id: catch_type, type: u2 }]
  code:
    seq:
      - { id: max_stack, type: u2 }
      - { id: max_locals, type: u2 }
      - { id: len_code, type: u4 }
      - { id: code, size: len_code }
      - { id: num_handlers, type: u2 }
      - { id: handlers, type: handler, repeat: expr, repeat-expr: num_handlers }
      - { id: num_attributes, type: u2 }
      - { id: attributes, type: attribute, repeat: expr, repeat-expr: num_attributes }
