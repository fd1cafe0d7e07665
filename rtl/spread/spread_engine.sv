`default_nettype none

// Spreads one atom at a time, a row along x each cycle. The ports are those of spread_unit.
//
// - Timing: a row is offered Depth - 1 cycles after the walker gave it. At the least, one reads the weights, and each of
//   three products takes two. All further stages go to the multipliers of the last product.
// - Back-pressure: those stages stand still while a row waits.
module spread_engine #(
    parameter int PositionBits = 24,
    parameter int SegmentBits = 5,
    parameter int Degree = 3,
    parameter int GuardBits = 2,
    parameter int WeightBits = 24,
    parameter int ChargeBits = 26,
    parameter int GridBits = 32,
    parameter int RowPoints = 8,
    parameter int TableDepth = 2,
    parameter int Depth = 8,
    localparam int PointBits = stencil_pkg::PointBits,
    localparam int PlaceBits = stencil_pkg::PlaceBits
) (
    input  wire                                            clk_i,
    input  wire                                            rst_ni,
    input  wire  [                          PointBits-1:0] support_i,
    input  wire  [                          PointBits-1:0] first_point_i,
    input  wire  [             stencil_pkg::ShiftBits-1:0] shift_i,
    input  wire                                            load_i,
    input  wire  [              PointBits+SegmentBits-1:0] load_piece_i,
    input  wire  [(Degree+1)*(WeightBits+GuardBits+2)-1:0] load_coefficients_i,
    input  wire                                            atom_valid_i,
    output logic                                           atom_ready_o,
    input  wire  [                        3*PlaceBits-1:0] atom_corner_i,
    input  wire  [                     3*PositionBits-1:0] atom_fractions_i,
    input  wire  [                         ChargeBits-1:0] atom_charge_i,
    output logic                                           row_valid_o,
    input  wire                                            row_ready_i,
    output logic [                        3*PlaceBits-1:0] row_place_o,
    output logic [                          PointBits-1:0] row_points_o,
    output logic [                 RowPoints*GridBits-1:0] row_values_o
);
  /*verilator no_inline_module*/
  localparam int Stages = Depth - 1;
  localparam int ProductBits = GridBits + WeightBits;

  logic weight_valid, weight_ready, walk_valid, enable;
  logic [WeightBits-1:0] weight, weight_z, weight_y, late_weight_y;
  logic [RowPoints*WeightBits-1:0] weights_x, late_weights_x;
  logic [3*PlaceBits-1:0] corner, place;
  logic [ChargeBits-1:0] weight_charge, charge;
  logic [PointBits-1:0] points;
  logic [2:0] unused_ends;

  atom_weights #(
      .PositionBits(PositionBits), .SegmentBits(SegmentBits), .Degree(Degree), .GuardBits(GuardBits),
      .WeightBits(WeightBits), .TableDepth(TableDepth), .Tables(1), .TagBits(3 * PlaceBits + ChargeBits)
  ) u_weights (
      .clk_i, .rst_ni, .support_i, .first_point_i, .load_i, .load_piece_i, .load_coefficients_i,
      .atom_valid_i, .atom_ready_o, .atom_fractions_i, .atom_tag_i({atom_corner_i, atom_charge_i}),
      .weight_valid_o(weight_valid), .weight_ready_i(weight_ready), .weight_o(weight),
      .weight_tag_o({corner, weight_charge}));

  stencil_walker #(.EntryBits(WeightBits), .ChargeBits(ChargeBits), .RowPoints(RowPoints)) u_walker (
      .clk_i, .rst_ni, .support_i, .weight_valid_i(weight_valid), .weight_ready_o(weight_ready), .weight_i(weight),
      .weight_corner_i(corner), .weight_charge_i(weight_charge),
      .row_valid_o(walk_valid), .row_ready_i(enable), .row_place_o(place), .row_points_o(points), .row_ends_o(unused_ends),
      .inner_weights_o(weights_x), .middle_weight_o(weight_y), .outer_weight_o(weight_z), .charge_o(charge));

  logic [Stages-1:0] valid_q;

  assign row_valid_o = valid_q[Stages-1];
  assign enable      = !row_valid_o || row_ready_i;

  always_ff @(posedge clk_i) begin
    if (!rst_ni) valid_q <= '0;
    else if (enable) valid_q <= {valid_q[Stages-2:0], walk_valid};
  end

  delay #(.Width(3 * PlaceBits + PointBits), .Cycles(Stages)) u_place (
      .clk_i, .enable_i(enable), .value_i({place, points}), .value_o({row_place_o, row_points_o}));
  delay #(.Width(WeightBits), .Cycles(2)) u_weight_y (
      .clk_i, .enable_i(enable), .value_i(weight_y), .value_o(late_weight_y));
  delay #(.Width(RowPoints * WeightBits), .Cycles(4)) u_weights_x (
      .clk_i, .enable_i(enable), .value_i(weights_x), .value_o(late_weights_x));

  logic [GridBits-1:0] plane_d, plane_q, line_d, line_q;

  rounded_product #(
      .AWidth(ChargeBits), .BWidth(WeightBits), .OutWidth(GridBits), .Shift(ChargeBits + WeightBits - GridBits - 1)
  ) u_plane (.clk_i, .enable_i(enable), .a_i(charge), .b_i(weight_z), .addend_i(GridBits'(0)), .rounded_o(plane_d));

  rounded_product #(.AWidth(GridBits), .BWidth(WeightBits), .OutWidth(GridBits), .Shift(WeightBits - 1)) u_line (
      .clk_i, .enable_i(enable), .a_i(plane_q), .b_i(late_weight_y), .addend_i(GridBits'(0)), .rounded_o(line_d));

  always_ff @(posedge clk_i) begin
    if (enable) {plane_q, line_q} <= {plane_d, line_d};
  end

  for (genvar lane = 0; lane < RowPoints; lane++) begin : g_lane
    logic [ProductBits-1:0] product;
    logic [GridBits-1:0] value_d, value_q;
    logic unused_overflow;

    multiplier #(.AWidth(GridBits), .BWidth(WeightBits), .Stages(Depth - 7)) u_point (
        .clk_i, .enable_i(enable), .a_i(line_q), .b_i(late_weights_x[lane*WeightBits+:WeightBits]), .product_o(product));
    round_shift #(.InWidth(ProductBits), .OutWidth(GridBits)) u_round_point (
        .value_i(product), .shift_i, .negate_i(1'b0),
        .rounded_o(value_d), .overflow_o(unused_overflow));

    always_ff @(posedge clk_i) begin
      if (enable) value_q <= value_d;
    end

    assign row_values_o[lane*GridBits+:GridBits] = value_q;
  end

`ifndef SYNTHESIS
  handshake_check #(.Width(3 * PlaceBits + PointBits + RowPoints * GridBits)) u_row_check (
      .clk_i, .rst_ni, .valid_i(row_valid_o), .ready_i(row_ready_i), .data_i({row_place_o, row_points_o, row_values_o}));
`endif
endmodule
