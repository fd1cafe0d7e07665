`default_nettype none

// Spreads atoms' charges over their stencils: sw/fixed/spread.hpp. It deals the atoms to its engines in turn, and each
// engine offers rows of values, which the node's memory adds to the grid.
//
// - Setting up: support_i, first_point_i and shift_i (the kernel's point_shift) hold still.
//   The table loads as in table_evaluator. The stencil's points are
//   those of the table from first_point_i on, so that the tables of several meshes can lie side by side.
// - An atom's corner is its stencil's first point. Triples are packed with x lowest. A row runs along x from its place.
// - Timing: pipeline_cycles() in hw_model/units/stencil/stencil.hpp.
module spread_unit #(
    parameter int PositionBits = 24,
    parameter int SegmentBits = 5,
    parameter int Degree = 3,
    parameter int GuardBits = 2,
    parameter int WeightBits = 24,
    parameter int ChargeBits = 26,
    parameter int GridBits = 32,
    parameter int RowPoints = 8,
    parameter int Engines = 8,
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
    output logic [                            Engines-1:0] row_valid_o,
    input  wire  [                            Engines-1:0] row_ready_i,
    output logic [                Engines*3*PlaceBits-1:0] row_place_o,
    output logic [                  Engines*PointBits-1:0] row_points_o,
    output logic [         Engines*RowPoints*GridBits-1:0] row_values_o
);
  if (Depth < 8) begin : g_bad_depth
    $error("spread_unit: Depth must be at least 8");
  end

  localparam int TurnBits = Engines > 1 ? $clog2(Engines) : 1;

  logic [TurnBits-1:0] turn;
  logic [Engines-1:0] engine_ready;

  assign atom_ready_o = engine_ready[turn];

  turn_counter #(.Count(Engines)) u_turn (.clk_i, .rst_ni, .next_i(atom_valid_i && atom_ready_o), .turn_o(turn));

  for (genvar i = 0; i < Engines; i++) begin : g_engine
    spread_engine #(
        .PositionBits(PositionBits), .SegmentBits(SegmentBits), .Degree(Degree), .GuardBits(GuardBits),
        .WeightBits(WeightBits), .ChargeBits(ChargeBits), .GridBits(GridBits), .RowPoints(RowPoints),
        .TableDepth(TableDepth), .Depth(Depth)
    ) u_engine (
        .clk_i, .rst_ni, .support_i, .first_point_i, .shift_i, .load_i, .load_piece_i, .load_coefficients_i,
        .atom_valid_i(atom_valid_i && turn == TurnBits'(i)), .atom_ready_o(engine_ready[i]),
        .atom_corner_i, .atom_fractions_i, .atom_charge_i,
        .row_valid_o(row_valid_o[i]), .row_ready_i(row_ready_i[i]),
        .row_place_o(row_place_o[i*3*PlaceBits+:3*PlaceBits]), .row_points_o(row_points_o[i*PointBits+:PointBits]),
        .row_values_o(row_values_o[i*RowPoints*GridBits+:RowPoints*GridBits]));
  end
endmodule
