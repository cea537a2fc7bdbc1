/*
 * The Node-API face of operations.c. Each function takes Uint8Arrays of exactly its shapes, and returns a new
 * one, or null if the input encodes no value. JavaScript owns every array, and zeroes those that are secret.
 */
#include <stdint.h>

#include "node-api.h"
#include "operations.h"

static napi_value refuse(napi_env env, const char *why) {
  NAPI(throw_type_error)(env, NULL, why);
  return NULL;
}

/* The bytes of `value`, if it is a Uint8Array of this shape. */
static const void *bytes_of(napi_env env, napi_value value, shape wanted) {
  napi_typedarray_type type;
  size_t length;
  void *data;
  if (NAPI(get_typedarray_info)(env, value, &type, &length, &data, NULL, NULL) != napi_ok) return NULL;
  return type == napi_uint8_array && length == wanted.bytes && (uintptr_t)data % wanted.alignment == 0 ? data : NULL;
}

static napi_value call(napi_env env, napi_callback_info info) {
  napi_value arguments[MAX_INPUTS], buffer, result;
  size_t count = MAX_INPUTS, wanted = 0;
  void *entry, *out;
  if (NAPI(get_cb_info)(env, info, &count, arguments, NULL, &entry) != napi_ok) return NULL;
  const operation *op = entry;
  while (op->in[wanted].bytes > 0) wanted++;
  if (count != wanted) return refuse(env, "The addon was given the wrong number of arguments.");

  const void *in[MAX_INPUTS];
  for (size_t i = 0; i < count; i++) {
    in[i] = bytes_of(env, arguments[i], op->in[i]);
    if (!in[i]) return refuse(env, "The addon was given an argument of the wrong type, length or alignment.");
  }

  if (NAPI(create_arraybuffer)(env, op->out.bytes, &out, &buffer) != napi_ok ||
      NAPI(create_typedarray)(env, napi_uint8_array, op->out.bytes, buffer, 0, &result) != napi_ok)
    return refuse(env, "The addon could not allocate its result.");
  if (!perform(op, out, in)) NAPI(get_null)(env, &result);
  return result;
}

NAPI_MODULE_INIT() {
  for (const operation *op = OPERATIONS; op->name; op++) {
    napi_value function;
    if (NAPI(create_function)(env, op->name, NAPI_AUTO_LENGTH, call, (void *)op, &function) != napi_ok ||
        NAPI(set_named_property)(env, exports, op->name, function) != napi_ok)
      return NULL;
  }
  return exports;
}
