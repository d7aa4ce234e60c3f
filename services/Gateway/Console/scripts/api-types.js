// Writes the API's types from openapi.json, which a test keeps equal to what the gateway serves.
import { readFile, writeFile } from 'node:fs/promises';
import openapiTS, { astToString } from 'openapi-typescript';

const document = JSON.parse(await readFile('openapi.json', 'utf8'));

// An answer leaves a null field out, so only a required field is ever null.
for (const schema of Object.values(document.components.schemas)) {
  if (schema.enum) schema.enum = schema.enum.filter((value) => value !== null);
  for (const [name, field] of Object.entries(schema.properties ?? {})) {
    if (!schema.required?.includes(name)) forbidNull(field);
  }
}

const types = await openapiTS(document, { defaultNonNullable: false });
await writeFile('src/api/schema.d.ts', astToString(types));

function forbidNull(field) {
  if (Array.isArray(field.type)) field.type = field.type.filter((type) => type !== 'null');
  if (field.oneOf) field.oneOf = field.oneOf.filter((choice) => choice.type !== 'null');
  if (field.default === null) delete field.default;
}
