#include "cosim/random_table.hpp"

#include "golden/weight_tables.hpp"

namespace farsim {

WeightTable random_table(Testbench& bench, int support) {
  WeightTable table = blank_table(bench.config.precision, support);
  const int bits = table.coefficient_bits() - (bench.random.between(0, 3) == 0 ? 0 : 3);
  for (std::size_t i = 0; i < table.coefficients.size(); ++i) {
    if (static_cast<int>(i % table.row_length()) < support) table.coefficients[i] = bench.random_word(bits);
  }
  return table;
}

}  // namespace farsim
