#include "verify/regression.hpp"

#include <algorithm>
#include <mutex>
#include <numeric>
#include <set>

#include "circuit/verilate.hpp"
#include "core/errors.hpp"
#include "core/parallel.hpp"
#include "settings/load.hpp"
#include "verify/node_block.hpp"

namespace farsim {

void for_each_block(const Regression& regression, const std::function<void(std::size_t, const Block&)>& task) {
  // The node's trials use SystemC too.
  const int threads = std::ranges::count(regression.blocks, &node_block()) > 0 ? 1 : regression.threads;
  parallel_for(regression.blocks.size(), {threads, {}}, "",
               [&](std::size_t index) { task(index, *regression.blocks[index]); });
}

void build_blocks(const Regression& regression) {
  // A refusal should not have to wait for the other blocks' builds.
  std::vector<Design> designs;
  for (const Block* block : regression.blocks) designs.push_back(block->design(regression.config));
  for_each_block(regression,
                 [&](std::size_t index, const Block&) { verilate(regression.sources, designs[index], false); });
}

std::vector<BlockReport> cosimulate_blocks(const Regression& regression) {
  build_blocks(regression);
  std::vector<BlockReport> reports(regression.blocks.size());
  std::vector<double> shares(reports.size());
  std::mutex mutex;
  for_each_block(regression, [&](std::size_t index, const Block& block) {
    CosimOptions options = regression.options;
    options.progress = Progress([&](std::string_view work, double share) {
      const std::lock_guard locked(mutex);
      shares[index] = share;
      regression.progress(work, std::reduce(shares.begin(), shares.end()) / static_cast<double>(shares.size()));
    });
    reports[index] = cosimulate(block, regression.config, regression.sources, options);
  });
  return reports;
}

std::vector<FaultReport> plant_faults(const Regression& regression) {
  CosimOptions options = regression.options;
  options.waveform_folder.clear();
  std::vector<std::vector<FaultReport>> by_block(regression.blocks.size());
  for_each_block(regression, [&](std::size_t index, const Block& block) {
    std::set<std::vector<std::string>> shown_sound;
    for (const Fault& fault : block.faults()) {
      const Config config = with_settings(with_settings(regression.config, block.few_lanes()), fault.settings);
      if (shown_sound.insert(fault.settings).second) {
        if (const BlockReport sound = cosimulate(block, config, regression.sources, options); !sound.passed())
          throw CheckError(block.name() + " fails with no fault planted: " + sound.failures.front());
      }
      const RtlSources faulty = regression.sources.edited(fault.file, fault.from, fault.to);
      by_block[index].push_back({block.name(), fault, cosimulate(block, config, faulty, options).failures});
    }
  });
  std::vector<FaultReport> reports;
  for (const auto& own : by_block) reports.insert(reports.end(), own.begin(), own.end());
  return reports;
}

}  // namespace farsim
