/** Writes the API's schemas as TypeScript types. */
import { z } from 'zod';
import { conversation, message } from '../../src/core/api/chat.ts';
import { person } from '../../src/core/api/contacts.ts';
import { commands, events } from '../../src/core/api.ts';

const WIDTH = 110;
const jsonOf = (schema, io) => z.toJSONSchema(schema, { io, unrepresentable: 'any' });
const capital = (name) => name[0].toUpperCase() + name.slice(1);
const keyOf = ({ $schema, ...rest }) => JSON.stringify(rest);

/** Shapes that several answers share are written once, under a name. */
const SHARED = {
  message,
  conversation,
  person,
  ...Object.fromEntries(
    ['profile', 'settings', 'radio', 'status', 'tcp', 'monitor', 'demo', 'simulation'].map((name) => [
      name,
      commands[name].output,
    ]),
  ),
};
const NAMES = new Map(
  Object.entries(SHARED).map(([name, schema]) => [keyOf(jsonOf(schema, 'output')), capital(name)]),
);

function typeOf(schema, indent = '', define = false) {
  const name = NAMES.get(keyOf(schema));
  if (name && !define) return name;
  const union = schema.anyOf ?? schema.oneOf;
  if (union) return union.map((each) => typeOf(each, indent)).join(' | ');
  if ('const' in schema || schema.enum)
    return (schema.enum ?? [schema.const]).map((value) => JSON.stringify(value)).join(' | ');
  if (schema.prefixItems) return `[${schema.prefixItems.map((each) => typeOf(each, indent)).join(', ')}]`;
  if (schema.type === 'array') {
    const item = typeOf(schema.items, indent);
    return schema.items.anyOf || schema.items.oneOf || schema.items.enum ? `(${item})[]` : `${item}[]`;
  }
  if (schema.properties) return objectOf(schema, indent);
  if (schema.type === 'object') return `Record<string, ${typeOf(schema.additionalProperties, indent)}>`;
  if (!schema.type) throw new Error(`The reference cannot describe ${JSON.stringify(schema)}.`);
  return [schema.type].flat().join(' | ').replace('integer', 'number');
}

function objectOf({ properties, required = [] }, indent) {
  const fields = Object.entries(properties).map(([name, field]) => {
    const fallback =
      'default' in field && !required.includes(name) ? ` = ${JSON.stringify(field.default)}` : '';
    return `${name}${required.includes(name) ? '' : '?'}: ${typeOf(field, `${indent}  `)}${fallback}`;
  });
  if (fields.length === 0) return '{}';
  const line = `{ ${fields.join(', ')} }`;
  if (line.length + indent.length <= WIDTH - 24 && !line.includes('\n')) return line;
  return `{\n${fields.map((field) => `${indent}  ${field},\n`).join('')}${indent}}`;
}

const block = (lines) => `\`\`\`ts\n${lines.join('\n')}\n\`\`\``;

export function reference() {
  const calls = Object.entries(commands).map(
    ([name, { input, output }]) =>
      `${name}(${typeOf(jsonOf(input, 'input'))}): ${typeOf(jsonOf(output, 'output'))}`,
  );
  const told = Object.entries(events).map(([name, fields]) => `${name}: ${typeOf(jsonOf(fields, 'output'))}`);
  const types = Object.entries(SHARED).map(
    ([name, schema]) => `type ${capital(name)} = ${typeOf(jsonOf(schema, 'output'), '', true)}\n`,
  );
  return `${[
    '# API reference',
    'The shape of every command and event, generated from the schemas in [`src/core/api/`](../src/core/api), whose comments\nexplain each field. [api.md](api.md) says what the commands do. A `?` marks a field that may be absent, and `=` its default.',
    '## Commands',
    'The input goes beside `command` and `id`. The answer comes as `value`.',
    block(calls),
    '## Events',
    'The fields come beside `event`.',
    block(told),
    '## Types',
    block([types.join('\n').trimEnd()]),
  ].join('\n\n')}\n`;
}
