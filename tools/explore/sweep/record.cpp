#include "sweep/record.hpp"
#include "settings/write.hpp"

namespace farsim {

PointRecord record_without_result(std::string status, std::string reason) {
  PointRecord record;
  record.status = std::move(status);
  record.reason = std::move(reason);
  return record;
}

PointRecord record_of(const Result& result, const Key& system) {
  const Verdict& verdict = result.verdict;
  PointRecord record = record_without_result(verdict.status_name(), verdict.reason());
  record.full = result.bits.has_value();
  record.errors = errors_key(system, result.config);
  record.method = settings_text(result.config, "method.");
  record.result = result_json(result);
  return record;
}

std::optional<PointRecord> load_record(const SweepFolder& folder, Subfolder subfolder, const Key& key) try {
  std::optional<Json> json = folder.json(subfolder, key);
  if (!json) return std::nullopt;
  PointRecord record = record_without_result(json->at("status"), json->at("reason"));
  record.full = json->at("full");
  record.stand_in = json->value("stand_in", false);
  record.errors = json->at("errors");
  record.method = json->at("method");
  record.result = std::move(json->at("result"));
  return record;
} catch (const Json::exception&) {
  return std::nullopt;
}

void store_record(const SweepFolder& folder, Subfolder subfolder, const Key& key, const PointRecord& record) {
  Json json = {{"status", record.status}, {"reason", record.reason}, {"full", record.full},
               {"errors", record.errors}, {"method", record.method}, {"result", record.result}};
  if (record.stand_in) json["stand_in"] = true;
  folder.store(subfolder, key, stored_text(json));
}

std::optional<PointRecord> outcome_of(const SweepFolder& folder, const Key& point) {
  std::optional<PointRecord> record = load_record(folder, Subfolder::points, point);
  if (record && record->full) return record;
  std::optional<PointRecord> failure = load_record(folder, Subfolder::failures, point);
  return failure && (!record || failure->full) ? failure : record;
}

}  // namespace farsim
