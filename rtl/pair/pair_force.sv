`default_nettype none

// The force on a streamed atom from a stored one, and their energy: pair_force() in sw/fixed/pair.cpp.
//
// - An atom is x, y and z, each modulo four cutoffs, and then its charge. A force is x, y and z, and then the energy.
// - Timing: a pair each cycle, and its force 17 cycles later. The force means nothing unless is_within_o. It cannot be
//   stalled.
module pair_force #(
    parameter int PairBits = 28,
    localparam int PositionBits = PairBits + 1,
    localparam int ChargeBits = PairBits - 2,
    localparam int AtomBits = 3 * PositionBits + ChargeBits,
    localparam int ForceBits = PairBits + 4,
    localparam int ShiftBits = pair_pkg::ShiftBits
) (
    input  wire                            clk_i,
    input  wire                            load_i,
    input  wire  [pair_pkg::PieceBits-1:0] load_piece_i,
    input  wire  [         8*PairBits-1:0] load_coefficients_i,
    input  wire  [        2*ShiftBits-1:0] load_shifts_i,
    input  wire  [           AtomBits-1:0] streamed_i,
    input  wire  [           AtomBits-1:0] stored_i,
    input  wire                            excluded_i,
    output logic                           is_within_o,
    output logic [        4*ForceBits-1:0] force_o
);
  localparam int SquareBits = 2 * PairBits - 1;
  localparam int SquaredBits = 2 * PairBits - 2;

  // Cycles 1 to 4: the separation, its squares, and their sum.
  logic [3*PairBits-1:0] d_q, late_d;
  logic [3*SquareBits-1:0] squares;
  logic [SquareBits:0] squared_q;
  logic [2:0] fits;
  logic all_fit, excluded;

  for (genvar axis = 0; axis < 3; axis++) begin : g_axis
    logic [PositionBits-1:0] d;

    assign d = streamed_i[axis*PositionBits+:PositionBits] - stored_i[axis*PositionBits+:PositionBits];
    assign fits[axis] = d[PairBits] == d[PairBits-1];
    always_ff @(posedge clk_i) d_q[axis*PairBits+:PairBits] <= d[PairBits-1:0];

    pair_square #(.PairBits(PairBits)) u_square (
        .clk_i, .value_i(d_q[axis*PairBits+:PairBits]), .square_o(squares[axis*SquareBits+:SquareBits]));
  end

  always_ff @(posedge clk_i) begin
    squared_q <= {1'b0, squares[0+:SquareBits]} + {1'b0, squares[SquareBits+:SquareBits]} +
        {1'b0, squares[2*SquareBits+:SquareBits]};
  end

  delay #(.Width(2), .Cycles(4)) u_flags (
      .clk_i, .enable_i(1'b1), .value_i({&fits, excluded_i}), .value_o({all_fit, excluded}));
  delay #(.Width(1), .Cycles(13)) u_within (
      .clk_i, .enable_i(1'b1), .value_i(all_fit && squared_q[SquareBits:SquaredBits] == '0), .value_o(is_within_o));
  delay #(.Width(3 * PairBits), .Cycles(13)) u_d (.clk_i, .enable_i(1'b1), .value_i(d_q), .value_o(late_d));

  // Beside those: the product of the charges, which waits for each cubic.
  logic [ChargeBits-1:0] charge_q, other_charge_q;
  logic [PairBits-1:0] charges, force_charges, energy_charges;

  always_ff @(posedge clk_i) begin
    charge_q       <= streamed_i[3*PositionBits+:ChargeBits];
    other_charge_q <= stored_i[3*PositionBits+:ChargeBits];
  end

  rounded_product #(.AWidth(ChargeBits), .BWidth(ChargeBits), .OutWidth(PairBits), .Shift(PairBits - 4)) u_charges (
      .clk_i, .enable_i(1'b1), .a_i(charge_q), .b_i(other_charge_q), .addend_i(PairBits'(0)), .rounded_o(charges));
  delay #(.Width(PairBits), .Cycles(10)) u_force_charges (
      .clk_i, .enable_i(1'b1), .value_i(charges), .value_o(force_charges));
  delay #(.Width(PairBits), .Cycles(2)) u_energy_charges (
      .clk_i, .enable_i(1'b1), .value_i(force_charges), .value_o(energy_charges));

  // Cycles 5 to 14: the cubics, and the force over the distance.
  logic [PairBits-1:0] force_value, energy_value, push, push_q;
  logic [ShiftBits-1:0] force_shift, energy_shift;

  pair_table #(.PairBits(PairBits)) u_table (
      .clk_i, .load_i, .load_piece_i, .load_coefficients_i, .load_shifts_i, .squared_i(squared_q[SquaredBits-1:0]),
      .excluded_i(excluded), .values_o({energy_value, force_value}), .shifts_o({energy_shift, force_shift}));
  rounded_product #(.AWidth(PairBits), .BWidth(PairBits), .OutWidth(PairBits), .Shift(PairBits - 2)) u_push (
      .clk_i, .enable_i(1'b1), .a_i(force_charges), .b_i(force_value), .addend_i(PairBits'(0)), .rounded_o(push));

  always_ff @(posedge clk_i) push_q <= push;

  // Cycles 15 to 17: the three components, and the energy.
  for (genvar axis = 0; axis < 3; axis++) begin : g_component
    pair_scaler #(.PairBits(PairBits)) u_force (
        .clk_i, .a_i(push_q), .b_i(late_d[axis*PairBits+:PairBits]), .shift_i(force_shift),
        .scaled_o(force_o[axis*ForceBits+:ForceBits]));
  end

  pair_scaler #(.PairBits(PairBits)) u_energy (
      .clk_i, .a_i(energy_charges), .b_i(energy_value), .shift_i(energy_shift),
      .scaled_o(force_o[3*ForceBits+:ForceBits]));
endmodule
