#include "cosim/table_driver.hpp"

#include "fixed/midtown.hpp"

namespace farsim {

void load_table(Circuit& circuit, int lane, const WeightTable& table, int first_point) {
  require_product_stencil(table);
  const Port load = circuit.port("load_i").item(lane, 1);
  const Port piece = circuit.port("load_piece_i");
  const Port coefficients = circuit.port("load_coefficients_i");
  load.set(1);
  for (int point = 0; point < table.support; ++point) {
    for (std::uint32_t segment = 0; segment < 1U << table.segment_bits; ++segment) {
      piece.set(((first_point + point) << table.segment_bits) + segment);
      for (int power = 0; power <= table.degree; ++power) {
        coefficients.item(power, table.coefficient_bits()).set(table.coefficients[table.index(segment, power, point)]);
      }
      circuit.step();
    }
    circuit.made_progress();
  }
  load.set(0);
}

}  // namespace farsim
