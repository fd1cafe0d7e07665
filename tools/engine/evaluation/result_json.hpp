#pragma once

// Results as users' scripts read them. A field's name and meaning are permanent: add, and never change.

#include <nlohmann/json_fwd.hpp>
#include <string>

#include "evaluation/result.hpp"

namespace farsim {

using Json = nlohmann::ordered_json;

inline constexpr int kResultFormat = 1;

Json result_json(const Result& result);
/// The `status` and `failures` of a `check`.
Json verdict_json(const Verdict& verdict);
/// Every key, nested as in TOML. "auto" is null.
Json config_json(const Config& config);
/// `format` and `config`, with which a command's document starts.
Json document_for(const Config& config);

struct ResultField;
/// Those of solvation and of whole steps are left out if the result has none.
Json fields_where(const Result& result, const std::function<bool(const ResultField&)>& is_wanted);

/// Only the fields whose names start with one of these.
Json fields_json(const Result& result, const std::vector<std::string>& prefixes);

template <class T, class Value = Json>  // Json is complete only where this is called.
Value or_null(const std::optional<T>& value) {
  return value ? Value(*value) : Value(nullptr);
}

/// Indented, with a final newline. Bytes that are not UTF-8, as in some paths, are replaced.
std::string json_text(const Json& document);

}  // namespace farsim
