`default_nettype none

// The force's and the energy's cubics, at the square of a distance within the cutoff: PairKernel in sw/fixed/pair.hpp.
//
// - Loading: a piece a cycle, with the force's cubic lowest, and in each the lowest power first. Shifts have a sign.
// - Timing: the force's value comes after 8 cycles. The energy's comes after 10, since it needs one product less, and
//   the shifts after 11. They are as pair_scaler takes them.
module pair_table #(
    parameter int PairBits = 28,
    localparam int SquaredBits = 2 * PairBits - 2,
    localparam int PieceBits = pair_pkg::PieceBits,
    localparam int ShiftBits = pair_pkg::ShiftBits
) (
    input  wire                    clk_i,
    input  wire                    load_i,
    input  wire  [  PieceBits-1:0] load_piece_i,
    input  wire  [ 8*PairBits-1:0] load_coefficients_i,
    input  wire  [2*ShiftBits-1:0] load_shifts_i,
    input  wire  [SquaredBits-1:0] squared_i,
    input  wire                    excluded_i,
    output logic [ 2*PairBits-1:0] values_o,
    output logic [2*ShiftBits-1:0] shifts_o
);
  localparam int OctaveBits = pair_pkg::OctaveBits;
  localparam int LastOctave = 2 ** OctaveBits - 1;
  localparam int ArgumentBits = PairBits - pair_pkg::InOctaveBits;
  localparam int ForceBits = PairBits + 4;
  localparam int MostShift = 2 * PairBits + ForceBits;

  // The bits below the leading one give the piece, and then the argument. The last octave has no leading one.
  logic [OctaveBits-1:0] octave, leading_zeros;
  logic [PairBits-1:0] place;

  always_comb begin
    octave = OctaveBits'(LastOctave);
    leading_zeros = OctaveBits'(LastOctave - 1);
    for (int i = LastOctave - 1; i >= 0; i--) begin
      if (squared_i[SquaredBits-1-i]) {octave, leading_zeros} = {2{OctaveBits'(i)}};
    end
  end
  assign place = PairBits'((squared_i << leading_zeros) >> (SquaredBits - 1 - PairBits));

  // Item n of each is n + 1 cycles old.
  logic [10*PieceBits-1:0] pieces_q;
  logic [8*ArgumentBits-1:0] arguments_q;

  always_ff @(posedge clk_i) begin
    pieces_q    <= {pieces_q[0+:9*PieceBits], excluded_i, octave, place[PairBits-1:ArgumentBits]};
    arguments_q <= {arguments_q[0+:7*ArgumentBits], !place[ArgumentBits-1], place[ArgumentBits-2:0]};
  end

  logic [2*ShiftBits-1:0] raised_shifts;

  for (genvar cubic = 0; cubic < 2; cubic++) begin : g_cubic
    logic [4*PairBits-1:0] sums;
    int raised;

    ram #(.Width(PairBits), .Depth(2 ** PieceBits)) u_highest_power (
        .clk_i, .write_i(load_i), .write_address_i(load_piece_i),
        .write_data_i(load_coefficients_i[(4*cubic+3)*PairBits+:PairBits]),
        .read_i(!load_i), .read_address_i(pieces_q[2*cubic*PieceBits+:PieceBits]), .read_data_o(sums[0+:PairBits]));

    for (genvar step = 0; step < 3; step++) begin : g_step
      localparam int Age = 2 * (cubic + step) + 1;

      pair_cubic_step #(.PairBits(PairBits)) u_step (
          .clk_i, .load_i, .load_piece_i, .load_coefficient_i(load_coefficients_i[(4*cubic+2-step)*PairBits+:PairBits]),
          .piece_i(pieces_q[Age*PieceBits+:PieceBits]), .argument_i(arguments_q[Age*ArgumentBits+:ArgumentBits]),
          .sum_i(sums[step*PairBits+:PairBits]), .sum_o(sums[(step+1)*PairBits+:PairBits]));
    end

    assign values_o[cubic*PairBits+:PairBits] = sums[3*PairBits+:PairBits];

    // Beyond either end, as at it, every product gives zero.
    assign raised = 32'($signed(load_shifts_i[cubic*ShiftBits+:ShiftBits])) + ForceBits;
    assign raised_shifts[cubic*ShiftBits+:ShiftBits] =
        ShiftBits'(raised < 0 ? 0 : raised > MostShift ? MostShift : raised);
  end

  ram #(.Width(2 * ShiftBits), .Depth(2 ** PieceBits)) u_shifts (
      .clk_i, .write_i(load_i), .write_address_i(load_piece_i), .write_data_i(raised_shifts),
      .read_i(!load_i), .read_address_i(pieces_q[9*PieceBits+:PieceBits]), .read_data_o(shifts_o));
endmodule
