`default_nettype none

// The interpolation units with their atoms and results, and the copies of the potential that their engines read.
// Engines and copies are numbered as in spread_feeder. A result has its atom's index, and comes a cycle after `look_i`.
module interpolate_feeder #(
    parameter int PositionBits = 24,
    parameter int SegmentBits = 5,
    parameter int Degree = 3,
    parameter int GuardBits = 2,
    parameter int WeightBits = 24,
    parameter int ChargeBits = 26,
    parameter int GridBits = 32,
    parameter int ForceBits = 32,
    parameter int TableDepth = 2,
    parameter int Depth = 18,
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
    input  wire  [                                    1:0] load_weights_i,
    input  wire  [ stencil_pkg::PointBits+SegmentBits-1:0] load_piece_i,
    input  wire  [(Degree+1)*(WeightBits+GuardBits+2)-1:0] load_coefficients_i,
    input  wire                                            load_atom_i,
    /* verilator lint_off UNUSEDSIGNAL */
    input  wire  [                                   23:0] load_index_i,         // {unit, atom}: 8 and 16 bits.
    /* verilator lint_on UNUSEDSIGNAL */
    input  wire  [                                  160:0] load_entry_i,
    input  wire                                            look_i,
    output logic [                        4*ForceBits-1:0] result_o,
    input  wire                                            valid_i,
    output logic                                           ready_o,
    input  wire  [          node_pkg::StencilTaskBits-1:0] descriptor_i,
    output logic                                           write_valid_o,
    input  wire                                            write_ready_i,
    output logic [               node_pkg::EffectBits-1:0] write_effect_o,
    // As main_memory has them.
    input  wire  [                              Banks-1:0] mirror_write_i,
    input  wire  [                    Banks*IndexBits-1:0] write_indices_i,
    input  wire  [                     Banks*GridBits-1:0] write_words_i
);
  localparam int PointBits = stencil_pkg::PointBits;
  localparam int CornerBits = 3 * stencil_pkg::PlaceBits;
  localparam int ValueBits = RowPoints * GridBits;
  localparam int AskBits = CornerBits + PointBits;
  localparam int UnitBits = Units > 1 ? $clog2(Units) : 1;

  /* verilator lint_off UNUSEDSIGNAL */
  node_pkg::stencil_task_t held;
  /* verilator lint_on UNUSEDSIGNAL */
  logic start;
  logic [Units-1:0] finished;
  logic [Units*Engines-1:0] ask_valid, ask_ready, fetched;
  logic [AskBits-1:0] asks[Units*Engines];
  logic [ValueBits-1:0] copies_values[Copies];
  logic [4*ForceBits-1:0] results[Units];
  logic [UnitBits-1:0] looked_at_q;

  stencil_task #(.Sources(Units)) u_task (
      .clk_i, .rst_ni, .valid_i, .ready_o, .descriptor_i, .task_o(held), .start_o(start), .finished_i(finished),
      .write_valid_o, .write_ready_i, .write_effect_o);

  always_ff @(posedge clk_i) looked_at_q <= load_index_i[16+:UnitBits];
  assign result_o = results[looked_at_q];

  for (genvar u = 0; u < Units; u++) begin : g_unit
    logic atom_valid, unit_ready, enters;
    logic [CornerBits-1:0] corner;
    logic [3*PositionBits-1:0] fractions;
    logic [ChargeBits-1:0] charge;
    logic [(Engines > 1 ? $clog2(Engines) : 1)-1:0] turn;
    logic [Engines-1:0] has_room, read_valid, read_ready;
    logic [Engines*CornerBits-1:0] unused_places;
    logic [Engines*PointBits-1:0] unused_points;
    logic [Engines*ValueBits-1:0] values;
    logic [4*ForceBits-1:0] result;
    logic [AtomBits-1:0] next_result_q;

    assign enters = atom_valid && has_room[turn] && unit_ready;

    atom_reader #(.PositionBits(PositionBits), .ChargeBits(ChargeBits), .AtomBits(AtomBits)) u_atoms (
        .clk_i, .rst_ni, .load_i(load_atom_i && load_index_i[23:16] == 8'(u)), .load_index_i(load_index_i[AtomBits-1:0]),
        .load_atom_i(load_entry_i), .start_i(start), .first_i(AtomBits'(held.first_atom)),
        .count_i((AtomBits + 1)'(held.atoms) + (AtomBits + 1)'(8'(u) < held.fuller_units)),
        .valid_o(atom_valid), .ready_i(enters), .corner_o(corner), .fractions_o(fractions), .charge_o(charge));

    // A reset between tasks deals each one's first atom to the first engine.
    turn_counter #(.Count(Engines)) u_turn (.clk_i, .rst_ni(rst_ni && !start), .next_i(enters), .turn_o(turn));

    interpolate_unit #(
        .PositionBits(PositionBits), .SegmentBits(SegmentBits), .Degree(Degree), .GuardBits(GuardBits),
        .WeightBits(WeightBits), .ChargeBits(ChargeBits), .GridBits(GridBits), .ForceBits(ForceBits),
        .RowPoints(RowPoints), .Engines(Engines), .TableDepth(TableDepth), .Depth(Depth)
    ) u_unit (
        .clk_i, .rst_ni(rst_ni && !start), .support_i(held.support), .first_point_i(held.first_point),
        .shift_i(held.shift), .load_i(load_weights_i), .load_piece_i, .load_coefficients_i,
        .atom_valid_i(atom_valid && has_room[turn]), .atom_ready_o(unit_ready), .atom_corner_i(corner),
        .atom_fractions_i(fractions), .atom_charge_i(charge), .read_valid_o(read_valid), .read_ready_i(read_ready),
        .read_place_o(unused_places), .read_points_o(unused_points), .read_values_i(values),
        .result_valid_o(finished[u]), .result_ready_i(1'b1), .result_o(result));

    for (genvar e = 0; e < Engines; e++) begin : g_engine
      localparam int Number = e * Units + u;
      logic [CornerBits-1:0] place;
      logic [PointBits-1:0] points;

      assign asks[Number] = {place, points};

      row_prefetcher #(.RowPoints(RowPoints), .GridBits(GridBits)) u_rows (
          .clk_i, .rst_ni, .support_i(held.support), .atom_valid_i(enters && 32'(turn) == e), .atom_ready_o(has_room[e]),
          .atom_corner_i(corner), .ask_valid_o(ask_valid[Number]), .ask_ready_i(ask_ready[Number]), .ask_place_o(place),
          .ask_points_o(points), .fetched_i(fetched[Number]), .fetched_values_i(copies_values[Number%Copies]),
          .read_valid_i(read_valid[e]), .read_ready_o(read_ready[e]), .read_values_o(values[e*ValueBits+:ValueBits]));
    end

    always_ff @(posedge clk_i) next_result_q <= start ? AtomBits'(held.first_atom) : next_result_q + AtomBits'(finished[u]);

    ram #(.Width(4 * ForceBits), .Depth(1 << AtomBits)) u_results (
        .clk_i, .write_i(finished[u]), .write_address_i(next_result_q), .write_data_i(result),
        .read_i(look_i), .read_address_i(load_index_i[AtomBits-1:0]), .read_data_o(results[u]));
  end

  for (genvar c = 0; c < Copies; c++) begin : g_copy
    localparam int Sharers = (Units * Engines - c + Copies - 1) / Copies;
    logic [Sharers-1:0] valid, ready, own_fetched;
    logic [Sharers*AskBits-1:0] own_asks;

    for (genvar i = 0; i < Sharers; i++) begin : g_sharer
      assign valid[i] = ask_valid[i*Copies+c];
      assign {ask_ready[i*Copies+c], fetched[i*Copies+c]} = {ready[i], own_fetched[i]};
      assign own_asks[i*AskBits+:AskBits] = asks[i*Copies+c];
    end

    interpolate_copy #(
        .Engines(Sharers), .RowPoints(RowPoints), .Banks(Banks), .GridBits(GridBits), .CopyBits(CopyBits)
    ) u_copy (
        .clk_i, .rst_ni, .task_i(held), .ask_valid_i(valid), .ask_ready_o(ready), .asks_i(own_asks),
        .fetched_o(own_fetched), .values_o(copies_values[c]), .write_i(mirror_write_i), .write_indices_i, .write_words_i);
  end
endmodule
