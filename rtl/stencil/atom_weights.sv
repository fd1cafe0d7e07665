`default_nettype none

// Turns an atom into a stream of its 3 * support weights: those of its first fraction, its second, and its third.
//
// - Timing: a weight each cycle. The first enters the table evaluator one cycle after the atom was taken.
module atom_weights #(
    parameter int PositionBits = 24,
    parameter int SegmentBits = 5,
    parameter int Degree = 3,
    parameter int GuardBits = 2,
    parameter int WeightBits = 24,
    parameter int TableDepth = 2,
    parameter int Tables = 2,
    parameter int TagBits = 8,
    localparam int PointBits = stencil_pkg::PointBits
) (
    input  wire                                            clk_i,
    input  wire                                            rst_ni,
    input  wire  [                          PointBits-1:0] support_i,
    input  wire  [                          PointBits-1:0] first_point_i,
    input  wire  [                             Tables-1:0] load_i,
    input  wire  [              PointBits+SegmentBits-1:0] load_piece_i,
    input  wire  [(Degree+1)*(WeightBits+GuardBits+2)-1:0] load_coefficients_i,
    input  wire                                            atom_valid_i,
    output logic                                           atom_ready_o,
    input  wire  [                     3*PositionBits-1:0] atom_fractions_i,
    input  wire  [                            TagBits-1:0] atom_tag_i,
    output logic                                           weight_valid_o,
    input  wire                                            weight_ready_i,
    output logic [                  Tables*WeightBits-1:0] weight_o,
    output logic [                            TagBits-1:0] weight_tag_o
);
  logic [2:0] axes_left_q;  // A one for each.
  logic [PointBits-1:0] point_q;
  logic [3*PositionBits-1:0] fractions_q;
  logic [TagBits-1:0] tag_q;
  logic table_ready, axis_ends;

  assign axis_ends    = table_ready && point_q == support_i - 1'b1;
  assign atom_ready_o = !axes_left_q[0] || (axis_ends && !axes_left_q[1]);

  always_ff @(posedge clk_i) begin
    if (!rst_ni) begin
      axes_left_q <= '0;
    end else if (atom_valid_i && atom_ready_o) begin
      axes_left_q <= '1;
      point_q     <= '0;
      fractions_q <= atom_fractions_i;
      tag_q       <= atom_tag_i;
    end else if (axis_ends) begin
      axes_left_q <= axes_left_q >> 1;
      point_q     <= '0;
      fractions_q <= fractions_q >> PositionBits;
    end else if (table_ready && axes_left_q[0]) begin
      point_q <= point_q + 1'b1;
    end
  end

  table_evaluator #(
      .PositionBits(PositionBits), .SegmentBits(SegmentBits), .Degree(Degree), .GuardBits(GuardBits),
      .WeightBits(WeightBits), .Depth(TableDepth), .Lanes(Tables), .TagBits(TagBits)
  ) u_table (
      .clk_i, .rst_ni, .load_i, .load_piece_i, .load_coefficients_i,
      .in_valid_i(axes_left_q[0]), .in_ready_o(table_ready), .in_point_i(first_point_i + point_q),
      .in_fraction_i(fractions_q[PositionBits-1:0]), .in_tag_i(tag_q),
      .out_valid_o(weight_valid_o), .out_ready_i(weight_ready_i), .out_weights_o(weight_o), .out_tag_o(weight_tag_o));
endmodule
