`default_nettype none

// Interpolates one atom at a time, a row along z each cycle. The ports are those of interpolate_unit.
//
// - Timing: a result is offered Depth - 1 cycles after its last read: 1 for the memory, 9 or more to reduce, 6 to scale,
//   and 1 to queue.
// - Back-pressure: an atom starts only with a place in the queue of results, so the arithmetic never stalls.
module interpolate_engine #(
    parameter int PositionBits = 24,
    parameter int SegmentBits = 5,
    parameter int Degree = 3,
    parameter int GuardBits = 2,
    parameter int WeightBits = 24,
    parameter int ChargeBits = 26,
    parameter int GridBits = 32,
    parameter int ForceBits = 32,
    parameter int RowPoints = 8,
    parameter int TableDepth = 2,
    parameter int Depth = 18,
    localparam int PointBits = stencil_pkg::PointBits,
    localparam int PlaceBits = stencil_pkg::PlaceBits
) (
    input  wire                                            clk_i,
    input  wire                                            rst_ni,
    input  wire  [                          PointBits-1:0] support_i,
    input  wire  [                          PointBits-1:0] first_point_i,
    input  wire  [             stencil_pkg::ShiftBits-1:0] shift_i,
    input  wire  [                                    1:0] load_i,
    input  wire  [              PointBits+SegmentBits-1:0] load_piece_i,
    input  wire  [(Degree+1)*(WeightBits+GuardBits+2)-1:0] load_coefficients_i,
    input  wire                                            atom_valid_i,
    output logic                                           atom_ready_o,
    input  wire  [                        3*PlaceBits-1:0] atom_corner_i,
    input  wire  [                     3*PositionBits-1:0] atom_fractions_i,
    input  wire  [                         ChargeBits-1:0] atom_charge_i,
    output logic                                           read_valid_o,
    input  wire                                            read_ready_i,
    output logic [                        3*PlaceBits-1:0] read_place_o,
    output logic [                          PointBits-1:0] read_points_o,
    input  wire  [                 RowPoints*GridBits-1:0] read_values_i,
    output logic                                           result_valid_o,
    input  wire                                            result_ready_i,
    output logic [                        4*ForceBits-1:0] result_o
);
  /*verilator no_inline_module*/
  localparam int ReducerCycles = Depth - 9;
  localparam int QueuedResults = (Depth + 8) / 6;  // Covers the latency at the smallest support: an atom in 6 cycles.
  localparam int PromiseBits = $clog2(QueuedResults + 1);

  logic weight_valid, weight_ready, walk_valid, has_place;
  logic [2*WeightBits-1:0] pair, pair_y, pair_x;
  logic [RowPoints*2*WeightBits-1:0] pairs_z;
  logic [3*PlaceBits-1:0] corner, place;
  logic [ChargeBits-1:0] weight_charge, charge, late_charge;
  logic [2:0] ends, ends_q;

  // The walker's inner axis is z, so triples are turned round on their way in and out.
  atom_weights #(
      .PositionBits(PositionBits), .SegmentBits(SegmentBits), .Degree(Degree), .GuardBits(GuardBits),
      .WeightBits(WeightBits), .TableDepth(TableDepth), .Tables(2), .TagBits(3 * PlaceBits + ChargeBits)
  ) u_weights (
      .clk_i, .rst_ni, .support_i, .first_point_i, .load_i, .load_piece_i, .load_coefficients_i, .atom_valid_i, .atom_ready_o,
      .atom_fractions_i({atom_fractions_i[0+:PositionBits], atom_fractions_i[PositionBits+:PositionBits],
                         atom_fractions_i[2*PositionBits+:PositionBits]}),
      .atom_tag_i({atom_corner_i, atom_charge_i}),
      .weight_valid_o(weight_valid), .weight_ready_i(weight_ready), .weight_o(pair),
      .weight_tag_o({corner, weight_charge}));

  stencil_walker #(.EntryBits(2 * WeightBits), .ChargeBits(ChargeBits), .RowPoints(RowPoints)) u_walker (
      .clk_i, .rst_ni, .support_i, .weight_valid_i(weight_valid), .weight_ready_o(weight_ready), .weight_i(pair),
      .weight_corner_i({corner[0+:PlaceBits], corner[PlaceBits+:PlaceBits], corner[2*PlaceBits+:PlaceBits]}),
      .weight_charge_i(weight_charge),
      .row_valid_o(walk_valid), .row_ready_i(read_ready_i && has_place), .row_place_o(place),
      .row_points_o(read_points_o), .row_ends_o(ends),
      .inner_weights_o(pairs_z), .middle_weight_o(pair_y), .outer_weight_o(pair_x), .charge_o(charge));

  logic read, read_q;
  logic [PromiseBits-1:0] promised_q;  // Atoms that have been read, and whose results have not left.

  assign has_place    = promised_q != PromiseBits'(QueuedResults);
  assign read_valid_o = walk_valid && has_place;
  assign read_place_o = {place[0+:PlaceBits], place[PlaceBits+:PlaceBits], place[2*PlaceBits+:PlaceBits]};
  assign read         = read_valid_o && read_ready_i;

  always_ff @(posedge clk_i) begin
    if (!rst_ni) promised_q <= '0;
    else promised_q <= promised_q + PromiseBits'(read && ends[2]) - PromiseBits'(result_valid_o && result_ready_i);
    read_q <= rst_ni && read;
    ends_q <= ends;
  end

  logic sums_valid, scaled_valid, queue_has_room;
  logic [4*GridBits-1:0] sums;
  logic [4*ForceBits-1:0] scaled;

  stencil_reducer #(.WeightBits(WeightBits), .GridBits(GridBits), .RowPoints(RowPoints), .Cycles(ReducerCycles)) u_reducer (
      .clk_i, .rst_ni, .shift_i, .valid_i(read_q), .ends_i(ends_q), .values_i(read_values_i),
      .pairs_z_i(pairs_z), .pair_y_i(pair_y), .pair_x_i(pair_x), .valid_o(sums_valid), .sums_o(sums));

  delay #(.Width(ChargeBits), .Cycles(ReducerCycles)) u_charge (
      .clk_i, .enable_i(1'b1), .value_i(charge), .value_o(late_charge));

  charge_scaler #(.ChargeBits(ChargeBits), .GridBits(GridBits), .ForceBits(ForceBits)) u_scaler (
      .clk_i, .rst_ni, .valid_i(sums_valid), .sums_i(sums), .charge_i(late_charge),
      .valid_o(scaled_valid), .results_o(scaled));

  fifo #(.Width(4 * ForceBits), .Depth(QueuedResults)) u_results (
      .clk_i, .rst_ni, .in_valid_i(scaled_valid), .in_ready_o(queue_has_room), .in_data_i(scaled),
      .out_valid_o(result_valid_o), .out_ready_i(result_ready_i), .out_data_o(result_o));

`ifndef SYNTHESIS
  handshake_check #(.Width(3 * PlaceBits + PointBits)) u_read_check (
      .clk_i, .rst_ni, .valid_i(read_valid_o), .ready_i(read_ready_i), .data_i({read_place_o, read_points_o}));

  always_ff @(posedge clk_i) begin
    if (rst_ni) no_result_is_lost : assert (queue_has_room || !scaled_valid);
  end
`endif
endmodule
