`default_nettype none

// Reduces the rows of an atom's stencil along z, y and x, to the field and the potential at the atom.
// Each point's weights are a pair, with the weight below its slope.
//
// - Timing: a row each cycle. The sums are given for one cycle, Cycles after the last row. It cannot be stalled.
//   Each axis takes 3 cycles, and all further ones go to z, which sums a whole row at once.
module stencil_reducer #(
    parameter int WeightBits = 24,
    parameter int GridBits = 32,
    parameter int RowPoints = 8,
    parameter int Cycles = 9
) (
    input  wire                               clk_i,
    input  wire                               rst_ni,
    input  wire  [stencil_pkg::ShiftBits-1:0] shift_i,
    input  wire                               valid_i,
    input  wire  [                       2:0] ends_i,      // The line, the plane, the stencil.
    input  wire  [    RowPoints*GridBits-1:0] values_i,
    input  wire  [RowPoints*2*WeightBits-1:0] pairs_z_i,
    input  wire  [          2*WeightBits-1:0] pair_y_i,
    input  wire  [          2*WeightBits-1:0] pair_x_i,
    output logic                              valid_o,
    output logic [            4*GridBits-1:0] sums_o       // From the lowest: the slopes along x, y and z; the plain sum.
);
  localparam int SumCycles = 3;
  localparam int LineCycles = Cycles - 2 * SumCycles;

  logic ends_plane, ends_stencil;
  logic [2*WeightBits-1:0] pair_y, pair_x;

  delay #(.Width(2 * WeightBits + 1), .Cycles(LineCycles)) u_for_y (
      .clk_i, .enable_i(1'b1), .value_i({ends_i[1], pair_y_i}), .value_o({ends_plane, pair_y}));
  delay #(.Width(2 * WeightBits + 1), .Cycles(LineCycles + SumCycles)) u_for_x (
      .clk_i, .enable_i(1'b1), .value_i({ends_i[2], pair_x_i}), .value_o({ends_stencil, pair_x}));

  // At each level, sum 0 is the plain one, and the others are its slopes: along z, then y, then x.
  logic [GridBits-1:0] line[2], plane[3], stencil[4];
  logic [1:0] line_valid;
  logic [2:0] plane_valid;
  logic [3:0] stencil_valid;

  for (genvar i = 0; i < 2; i++) begin : g_line
    logic [RowPoints*WeightBits-1:0] weights;

    for (genvar lane = 0; lane < RowPoints; lane++) begin : g_lane
      assign weights[lane*WeightBits+:WeightBits] = pairs_z_i[(2*lane+i)*WeightBits+:WeightBits];
    end

    weighted_sum #(.GridBits(GridBits), .WeightBits(WeightBits), .Terms(RowPoints), .Cycles(LineCycles)) u_sum (
        .clk_i, .rst_ni, .shift_i, .valid_i, .last_i(ends_i[0]), .values_i, .weights_i(weights),
        .valid_o(line_valid[i]), .sum_o(line[i]));
  end

  for (genvar i = 0; i < 3; i++) begin : g_plane
    weighted_sum #(.GridBits(GridBits), .WeightBits(WeightBits), .Terms(1)) u_sum (
        .clk_i, .rst_ni, .shift_i, .valid_i(line_valid[i%2]), .last_i(ends_plane), .values_i(line[i%2]),
        .weights_i(pair_y[i/2*WeightBits+:WeightBits]), .valid_o(plane_valid[i]), .sum_o(plane[i]));
  end

  for (genvar i = 0; i < 4; i++) begin : g_stencil
    weighted_sum #(.GridBits(GridBits), .WeightBits(WeightBits), .Terms(1)) u_sum (
        .clk_i, .rst_ni, .shift_i, .valid_i(plane_valid[i%3]), .last_i(ends_stencil), .values_i(plane[i%3]),
        .weights_i(pair_x[i/3*WeightBits+:WeightBits]), .valid_o(stencil_valid[i]), .sum_o(stencil[i]));
  end

  assign valid_o = &stencil_valid;
  assign sums_o  = {stencil[0], stencil[1], stencil[2], stencil[3]};
endmodule
