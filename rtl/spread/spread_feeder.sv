`default_nettype none

// The spreading units with their atoms, and the copies of the grid that their engines add to. Engine e of unit u has
// the number e * Units + u, and uses the copy of that number modulo Copies. The main memory adds the copies to its own words.
module spread_feeder #(
    parameter int PositionBits = 24,
    parameter int SegmentBits = 5,
    parameter int Degree = 3,
    parameter int GuardBits = 2,
    parameter int WeightBits = 24,
    parameter int ChargeBits = 26,
    parameter int GridBits = 32,
    parameter int TableDepth = 2,
    parameter int Depth = 8,
    parameter int RowPoints = 8,
    parameter int Engines = 2,
    parameter int Units = 1,
    parameter int Copies = 1,  // At most one for each engine.
    parameter int Banks = 8,
    parameter int CopyBits = 10,
    parameter int AtomBits = 6,
    localparam int IndexBits = CopyBits - $clog2(Banks)
) (
    input  wire                                            clk_i,
    input  wire                                            rst_ni,
    input  wire                                            load_weights_i,
    input  wire  [ stencil_pkg::PointBits+SegmentBits-1:0] load_piece_i,
    input  wire  [(Degree+1)*(WeightBits+GuardBits+2)-1:0] load_coefficients_i,
    input  wire                                            load_atom_i,
    /* verilator lint_off UNUSEDSIGNAL */
    input  wire  [                                   23:0] load_index_i,         // {unit, atom}: 8 and 16 bits.
    /* verilator lint_on UNUSEDSIGNAL */
    input  wire  [                                  160:0] load_entry_i,
    input  wire                                            valid_i,
    output logic                                           ready_o,
    input  wire  [          node_pkg::StencilTaskBits-1:0] descriptor_i,
    output logic                                           write_valid_o,
    input  wire                                            write_ready_i,
    output logic [               node_pkg::EffectBits-1:0] write_effect_o,
    output logic                                           overflow_o,
    // As main_memory has them.
    input  wire                                            sums_wanted_i,
    input  wire  [                              Banks-1:0] sums_read_i,
    input  wire  [                    Banks*IndexBits-1:0] read_indices_i,
    input  wire  [                              Banks-1:0] sums_clear_i,
    input  wire  [                    Banks*IndexBits-1:0] clear_indices_i,
    input  wire  [                     Banks*GridBits-1:0] own_words_i,
    output logic [                     Banks*GridBits-1:0] sums_o
);
  localparam int PointBits = stencil_pkg::PointBits;
  localparam int CornerBits = 3 * stencil_pkg::PlaceBits;
  localparam int ValueBits = RowPoints * GridBits;
  localparam int RowBits = CornerBits + PointBits + ValueBits;

  /* verilator lint_off UNUSEDSIGNAL */
  node_pkg::stencil_task_t held;
  /* verilator lint_on UNUSEDSIGNAL */
  logic start;
  logic [Copies-1:0] added, overflows, overflows_q;
  logic [Units*Engines-1:0] row_valid, row_ready;
  logic [RowBits-1:0] rows[Units*Engines];

  stencil_task #(.Sources(Copies)) u_task (
      .clk_i, .rst_ni, .valid_i, .ready_o, .descriptor_i, .task_o(held), .start_o(start), .finished_i(added),
      .write_valid_o, .write_ready_i, .write_effect_o);

  for (genvar u = 0; u < Units; u++) begin : g_unit
    logic atom_valid, atom_ready;
    logic [CornerBits-1:0] corner;
    logic [3*PositionBits-1:0] fractions;
    logic [ChargeBits-1:0] charge;
    logic [Engines-1:0] valid, ready;
    logic [Engines*CornerBits-1:0] places;
    logic [Engines*PointBits-1:0] points;
    logic [Engines*ValueBits-1:0] values;

    atom_reader #(.PositionBits(PositionBits), .ChargeBits(ChargeBits), .AtomBits(AtomBits)) u_atoms (
        .clk_i, .rst_ni, .load_i(load_atom_i && load_index_i[23:16] == 8'(u)), .load_index_i(load_index_i[AtomBits-1:0]),
        .load_atom_i(load_entry_i), .start_i(start), .first_i(AtomBits'(held.first_atom)),
        .count_i((AtomBits + 1)'(held.atoms) + (AtomBits + 1)'(8'(u) < held.fuller_units)),
        .valid_o(atom_valid), .ready_i(atom_ready), .corner_o(corner), .fractions_o(fractions), .charge_o(charge));

    // A reset between tasks deals each one's first atom to the first engine.
    spread_unit #(
        .PositionBits(PositionBits), .SegmentBits(SegmentBits), .Degree(Degree), .GuardBits(GuardBits),
        .WeightBits(WeightBits), .ChargeBits(ChargeBits), .GridBits(GridBits), .RowPoints(RowPoints), .Engines(Engines),
        .TableDepth(TableDepth), .Depth(Depth)
    ) u_unit (
        .clk_i, .rst_ni(rst_ni && !start), .support_i(held.support), .first_point_i(held.first_point),
        .shift_i(held.shift), .load_i(load_weights_i), .load_piece_i, .load_coefficients_i,
        .atom_valid_i(atom_valid), .atom_ready_o(atom_ready), .atom_corner_i(corner), .atom_fractions_i(fractions),
        .atom_charge_i(charge), .row_valid_o(valid), .row_ready_i(ready), .row_place_o(places), .row_points_o(points),
        .row_values_o(values));

    for (genvar e = 0; e < Engines; e++) begin : g_engine
      assign row_valid[e*Units+u] = valid[e];
      assign ready[e] = row_ready[e*Units+u];
      assign rows[e*Units+u] = {
        places[e*CornerBits+:CornerBits], points[e*PointBits+:PointBits], values[e*ValueBits+:ValueBits]
      };
    end
  end

  logic [Banks*GridBits-1:0] copies_words[Copies];

  for (genvar c = 0; c < Copies; c++) begin : g_copy
    localparam int Sharers = (Units * Engines - c + Copies - 1) / Copies;
    logic [Sharers-1:0] valid, ready;
    logic [Sharers*RowBits-1:0] own_rows;

    for (genvar i = 0; i < Sharers; i++) begin : g_sharer
      assign valid[i] = row_valid[i*Copies+c];
      assign row_ready[i*Copies+c] = ready[i];
      assign own_rows[i*RowBits+:RowBits] = rows[i*Copies+c];
    end

    spread_copy #(.Engines(Sharers), .RowPoints(RowPoints), .Banks(Banks), .GridBits(GridBits), .CopyBits(CopyBits)) u_copy (
        .clk_i, .rst_ni, .task_i(held), .row_valid_i(valid), .row_ready_o(ready), .rows_i(own_rows), .added_o(added[c]),
        .overflow_o(overflows[c]), .wanted_i(sums_wanted_i), .read_i(sums_read_i), .read_indices_i,
        .read_words_o(copies_words[c]), .clear_i(sums_clear_i), .clear_indices_i);
  end

  for (genvar bank = 0; bank < Banks; bank++) begin : g_bank
    logic [(Copies+1)*GridBits-1:0] terms;

    assign terms[Copies*GridBits+:GridBits] = own_words_i[bank*GridBits+:GridBits];

    for (genvar c = 0; c < Copies; c++) begin : g_term
      assign terms[c*GridBits+:GridBits] = copies_words[c][bank*GridBits+:GridBits];
    end

    adder_tree #(.Terms(Copies + 1), .Width(GridBits)) u_sum (
        .clk_i, .terms_i(terms), .sum_o(sums_o[bank*GridBits+:GridBits]));
  end

  always_ff @(posedge clk_i) overflows_q <= rst_ni ? overflows : '0;
  assign overflow_o = |overflows_q;
endmodule
