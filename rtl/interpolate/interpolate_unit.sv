`default_nettype none

// Gives atoms their forces and energies: sw/fixed/interpolate.hpp. It deals the atoms to its engines in turn, and each
// engine reads rows of the potential from the node's memory. Results leave in the order of the atoms.
//
// - Setting up: support_i, first_point_i and shift_i (the kernel's sum_shift) hold still.
//   Table 0 has the weights, and 1 the slopes. The stencil's points are
//   those of the table from first_point_i on, so that the tables of several meshes can lie side by side.
// - An atom's corner is its stencil's first point. Triples are packed with x lowest, and the energy above the force.
// - A read runs along z from its place. Its values come in the next cycle; those past its points may be anything.
// - Timing: pipeline_cycles() in hw_model/units/stencil/stencil.hpp.
module interpolate_unit #(
    parameter int PositionBits = 24,
    parameter int SegmentBits = 5,
    parameter int Degree = 3,
    parameter int GuardBits = 2,
    parameter int WeightBits = 24,
    parameter int ChargeBits = 26,
    parameter int GridBits = 32,
    parameter int ForceBits = 32,
    parameter int RowPoints = 8,
    parameter int Engines = 8,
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
    output logic [                            Engines-1:0] read_valid_o,
    input  wire  [                            Engines-1:0] read_ready_i,
    output logic [                Engines*3*PlaceBits-1:0] read_place_o,
    output logic [                  Engines*PointBits-1:0] read_points_o,
    input  wire  [         Engines*RowPoints*GridBits-1:0] read_values_i,
    output logic                                           result_valid_o,
    input  wire                                            result_ready_i,
    output logic [                        4*ForceBits-1:0] result_o
);
  if (Depth < 18) begin : g_bad_depth
    $error("interpolate_unit: Depth must be at least 18");
  end

  localparam int TurnBits = Engines > 1 ? $clog2(Engines) : 1;

  logic [TurnBits-1:0] in_turn, out_turn;
  logic [Engines-1:0] engine_ready, engine_valid;
  logic [4*ForceBits-1:0] engine_result[Engines];

  assign atom_ready_o   = engine_ready[in_turn];
  assign result_valid_o = engine_valid[out_turn];
  assign result_o       = engine_result[out_turn];

  turn_counter #(.Count(Engines)) u_in_turn (.clk_i, .rst_ni, .next_i(atom_valid_i && atom_ready_o), .turn_o(in_turn));
  turn_counter #(.Count(Engines)) u_out_turn (
      .clk_i, .rst_ni, .next_i(result_valid_o && result_ready_i), .turn_o(out_turn));

  for (genvar i = 0; i < Engines; i++) begin : g_engine
    interpolate_engine #(
        .PositionBits(PositionBits), .SegmentBits(SegmentBits), .Degree(Degree), .GuardBits(GuardBits),
        .WeightBits(WeightBits), .ChargeBits(ChargeBits), .GridBits(GridBits), .ForceBits(ForceBits),
        .RowPoints(RowPoints), .TableDepth(TableDepth), .Depth(Depth)
    ) u_engine (
        .clk_i, .rst_ni, .support_i, .first_point_i, .shift_i, .load_i, .load_piece_i, .load_coefficients_i,
        .atom_valid_i(atom_valid_i && in_turn == TurnBits'(i)), .atom_ready_o(engine_ready[i]),
        .atom_corner_i, .atom_fractions_i, .atom_charge_i,
        .read_valid_o(read_valid_o[i]), .read_ready_i(read_ready_i[i]),
        .read_place_o(read_place_o[i*3*PlaceBits+:3*PlaceBits]), .read_points_o(read_points_o[i*PointBits+:PointBits]),
        .read_values_i(read_values_i[i*RowPoints*GridBits+:RowPoints*GridBits]),
        .result_valid_o(engine_valid[i]), .result_ready_i(result_ready_i && out_turn == TurnBits'(i)),
        .result_o(engine_result[i]));
  end

`ifndef SYNTHESIS
  handshake_check #(.Width(4 * ForceBits)) u_result_check (
      .clk_i, .rst_ni, .valid_i(result_valid_o), .ready_i(result_ready_i), .data_i(result_o));
`endif
endmodule
