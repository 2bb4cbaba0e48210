// The one function that the WebAssembly module exports. It converts, and does nothing else.

#include <emscripten/bind.h>

#include <new>
#include <stdexcept>
#include <string>

#include "api/operations.h"
#include "convert.h"
#include "number_range.h"

namespace ogive {
namespace {

using emscripten::val;

Strings FileCodes(const val& column) {
  if (const Value texts = FromJs(column["stringCodes"]); !texts.is_null()) return texts.AsTexts();
  Strings codes;
  if (const Value numbers = FromJs(column["numberCodes"]); !numbers.is_null()) {
    for (const double code : numbers.AsNumbers()) codes.push_back(FormatNumber(code));
  }
  return codes;
}

// An `EngineTable`, or null for a call that takes no data.
class JsTable final : public Table {
 public:
  explicit JsTable(val js) : js_(std::move(js)) {
    if (js_.isNull()) return;
    rows_ = js_["rowCount"].as<size_t>();
    names_ = FromJs(js_["names"]).AsTexts();
  }

  size_t rows() const override { return rows_; }
  const Strings& names() const override { return names_; }

  size_t RowNumber(size_t row) const override {
    const val numbers = js_["rowNumbers"];
    return numbers.isUndefined() ? Table::RowNumber(row) : numbers[row].as<size_t>();
  }

 private:
  Column Load(const std::string& name) const override {
    const val js = js_.call<val>("column", name);
    const Value fault = FromJs(js["fault"]);
    if (!fault.is_null()) Fail(fault["code"].AsText(), fault["message"].AsText());
    Column column{name, js["type"].as<std::string>() == "text"};
    if (column.is_text) {
      column.codes = CopyNumbers<int32_t>(js["codes"]);
      column.labels = FromJs(js["labels"]).AsTexts();
      column.ordered = js["ordered"].isTrue();
      column.file_codes = FileCodes(js);
    } else {
      NumberRange range;
      column.numbers = CopyWithRange(js["values"], range);
      js_.call<void>("noteRange", name, range.least, range.most);
      column.is_date = js["date"].isTrue();
    }
    bool intact = column.size() == rows_;
    intact &= !column.is_labelled() || column.file_codes.size() == column.labels.size();
    for (const int32_t code : column.codes)
      intact &= code < static_cast<int32_t>(column.labels.size());
    if (!intact)
      Fail(kBadValue, "Column ", Quote(name), " does not match its table's rows or labels.");
    return column;
  }

  val js_;
  size_t rows_ = 0;
  Strings names_;
};

val Failure(std::string_view code, const std::string& message) {
  return ToJs(Value::Record(
      {{"error", Value::Record({{"code", std::string(code)}, {"message", message}})}}));
}

// Ends a run whose remaining tasks are left to other workers.
struct Postponed {};

// Consults a `Sharing`.
void ShareTasks(const val& sharing, const Task& task, std::vector<Vector>& results) {
  sharing.call<void>("begin", results.size());
  bool complete = true;
  for (size_t index = 0; index < results.size(); ++index) {
    if (const val known = sharing.call<val>("recall", index); !known.isUndefined()) {
      results[index] = FromJs(known).AsNumbers();
    } else if (sharing.call<bool>("wants")) {
      results[index] = task(index);
      sharing.call<void>("keep", index, ToJs(results[index]));
    } else {
      complete = false;
    }
  }
  sharing.call<void>("end");
  if (!complete) throw Postponed();
}

val RunOperation(const std::string& operation, const val& request, const val& data, val on_progress,
                 const val& sharing) {
  constexpr const char* kOutOfMemory =
      "There is not enough memory for this model. Use fewer rows, predictors or categories.";
  Monitor monitor;
  monitor.listen = [&](std::string_view stage, int iteration, double log_lik) {
    on_progress(ToJs(Value::Record(
        {{"stage", std::string(stage)}, {"iteration", iteration}, {"logLik", log_lik}})));
  };
  if (!sharing.isNull()) {
    monitor.share = [&](const Task& task, std::vector<Vector>& results) {
      ShareTasks(sharing, task, results);
    };
  }
  try {
    val reply = val::object();
    reply.set("result", ToJs(Run(operation, FromJs(request), JsTable(data), monitor)));
    return reply;
  } catch (const Postponed&) {
    val reply = val::object();
    reply.set("postponed", sharing["known"]);
    return reply;
  } catch (const Error& error) {
    return Failure(error.code(), error.what());
  } catch (const std::bad_alloc&) {
    return Failure(kTooLarge, kOutOfMemory);
  } catch (const std::length_error&) {
    return Failure(kTooLarge, kOutOfMemory);
  } catch (const std::exception& error) {
    return Failure(kInternal, Cat("Ogive failed unexpectedly: ", error.what()));
  }
}

}  // namespace
}  // namespace ogive

EMSCRIPTEN_BINDINGS(ogive) { emscripten::function("run", &ogive::RunOperation); }
