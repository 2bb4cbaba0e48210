#include "convert.h"

#include <emscripten.h>

#include <string>

// These loops run in JavaScript, because a call across the boundary for each item is far slower.
// clang-format off
EM_JS(emscripten::EM_VAL, ogive_make_array, (const double* numbers, size_t size), {
  const source = new Float64Array(HEAPF64.buffer, numbers >>> 0, size);
  // V8 learns from each literal what its arrays hold. This one only ever holds doubles, so they are
  // stored flat and not as an object each.
  const array = [0.5];
  array.length = size;
  for (let i = 0; i < size; i++) array[i] = source[i];
  return Emval.toHandle(array);
});

EM_JS(bool, ogive_holds_numbers, (emscripten::EM_VAL handle), {
  const value = Emval.toValue(handle);
  if (!Array.isArray(value)) return ArrayBuffer.isView(value) && typeof value[0] === "number";
  for (let i = 0; i < value.length; i++) if (typeof value[i] !== "number") return false;
  return true;
});

// Plain assignment would treat a column named __proto__ as the object's prototype.
EM_JS(void, ogive_define, (emscripten::EM_VAL object, emscripten::EM_VAL key, emscripten::EM_VAL value), {
  Object.defineProperty(Emval.toValue(object), Emval.toValue(key),
    { value: Emval.toValue(value), enumerable: true, writable: true, configurable: true });
});
// clang-format on

namespace ogive {
namespace {

using emscripten::val;

Value FromJsAt(const val& js, int depth) {
  if (js.isNull() || js.isUndefined()) return {};
  if (js.isNumber()) return js.as<double>();
  if (js.isString()) return js.as<std::string>();
  if (js.isTrue() || js.isFalse()) return js.isTrue();
  if (depth > 32) Fail(kBadOption, "An option is nested too deeply, or contains itself.");
  const auto type = js.typeOf().as<std::string>();
  if (type != "object") Fail(kBadOption, "Options must be plain data, not a ", type, ".");
  if (ogive_holds_numbers(js.as_handle())) return CopyNumbers<double>(js);
  if (js.isArray()) {
    Value::List items(js["length"].as<size_t>());
    for (size_t i = 0; i < items.size(); ++i) items[i] = FromJsAt(js[i], depth + 1);
    return items;
  }
  Value record = Value::Record({});
  const val keys = val::global("Object").call<val>("keys", js);
  for (size_t i = 0, size = keys["length"].as<size_t>(); i < size; ++i) {
    const val member = js[keys[i]];
    if (!member.isUndefined()) record.Set(keys[i].as<std::string>(), FromJsAt(member, depth + 1));
  }
  return record;
}

}  // namespace

Value FromJs(const val& js) { return FromJsAt(js, 0); }

val ToJs(const Value& value) {
  switch (value.kind()) {
    case Value::Kind::kNull:
      return val::null();
    case Value::Kind::kFlag:
      return val(value.AsFlag());
    case Value::Kind::kNumber:
      return val(value.AsNumber());
    case Value::Kind::kText:
      return val(value.AsText());
    case Value::Kind::kNumbers:
      return val::take_ownership(
          ogive_make_array(value.flat_numbers().data(), value.flat_numbers().size()));
    case Value::Kind::kList: {
      val array = val::array();
      for (size_t i = 0; i < value.items().size(); ++i) array.set(i, ToJs(value.items()[i]));
      return array;
    }
    case Value::Kind::kRecord:
      break;
  }
  val object = val::object();
  for (const std::string& key : value.keys()) {
    if (key == "__proto__") {
      ogive_define(object.as_handle(), val(key).as_handle(), ToJs(value[key]).as_handle());
    } else {
      object.set(key, ToJs(value[key]));
    }
  }
  return object;
}

}  // namespace ogive
