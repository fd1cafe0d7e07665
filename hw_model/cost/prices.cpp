#include "cost/prices.hpp"

#include <algorithm>
#include <cmath>
#include <nlohmann/json.hpp>
#include <numeric>

#include "core/embedded_file.hpp"

namespace farsim {

std::span<const EmbeddedFile> calibration_files();

Measurements parse_measurements(std::string_view json) {
  const auto document = nlohmann::json::parse(json);
  Measurements measurements{document.at("library"), {}};
  for (const auto& block : document.at("blocks")) {
    const BlockShape shape{&block_kind_named(block.at("name").get<std::string>()), block.at("parameters")};
    measurements.blocks.push_back({shape, block.at("logic_gates"), block.at("memory_bits"), block.at("period_fo4")});
  }
  return measurements;
}

const Measurements& calibration() {
  static const Measurements measurements = parse_measurements(calibration_files().front().text);
  return measurements;
}

Prices fit_prices(const std::vector<MeasuredBlock>& blocks) {
  // The normal equations. Each block's counts are divided by its synthesized gates, so its priced sum should be 1.
  std::array<Prices, kElements> normal{};
  Prices right{};
  for (const MeasuredBlock& block : blocks) {
    Prices row = block.shape.kind->inventory(block.shape).elements;
    for (double& count : row) count /= static_cast<double>(block.logic_gates);
    for (std::size_t i = 0; i < kElements; ++i) {
      for (std::size_t j = 0; j < kElements; ++j) normal[i][j] += row[i] * row[j];
      right[i] += row[i];
    }
  }
  // Gauss-Seidel, which can keep a price from going negative.
  constexpr int kSweeps = 5000;
  Prices prices{};
  for (int sweep = 0; sweep < kSweeps; ++sweep) {
    for (std::size_t i = 0; i < kElements; ++i) {
      const double residual = right[i] - std::inner_product(prices.begin(), prices.end(), normal[i].begin(), 0.0);
      if (normal[i][i] > 0) prices[i] = std::max(0.0, prices[i] + residual / normal[i][i]);
    }
  }
  return prices;
}

const Prices& calibrated_prices() {
  static const Prices prices = fit_prices(calibration().blocks);
  return prices;
}

BlockCost estimate_cost(const Inventory& inventory, const Prices& prices) {
  return {std::llround(std::inner_product(prices.begin(), prices.end(), inventory.elements.begin(), 0.0)),
          std::llround(inventory.memory_bits)};
}

}  // namespace farsim
