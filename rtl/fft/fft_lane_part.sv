`default_nettype none

// The real or the imaginary part of an FFT lane's results: sums its products exactly, and rounds once.
//
// With c = u w.re and s = i v w.im, first is base + c + s, and second is its base - c - s. Radices 3 and 5 add c to
// second. A gain keeps c for first and -s for second.
module fft_lane_part #(
    parameter int Imaginary    = 0,
    parameter int GridBits     = 32,
    parameter int OddRadices   = 1,
    parameter int FactorBits   = 26,
    parameter int FractionBits = 24,
    localparam int WordBits    = GridBits + OddRadices,
    localparam int ProductBits = WordBits + 1 + FactorBits
) (
    input  wire                           clk_i,
    input  wire                           advance_i,
    // Cycle 1
    input  wire  signed [     WordBits:0] first_base_i,
    input  wire  signed [     WordBits:0] second_base_i,
    // Cycle 2
    input  wire                           accumulate_i,
    input  wire                           second_step_i,
    input  wire         [            2:0] summed_op_i,
    input  wire  signed [ProductBits-1:0] cosine_i,       // This part of u, times w.re.
    input  wire  signed [ProductBits-1:0] sine_i,         // The other part of v, times w.im.
    // Cycle 3
    input  wire         [            2:0] rounded_op_i,
    input  wire         [            6:0] shift_i,
    output logic        [   WordBits-1:0] first_o,
    output logic        [   GridBits-1:0] second_o
);
  localparam int ExactBits = ProductBits + 2;

  logic signed [WordBits:0] first_base_q, second_base_q;
  logic signed [ExactBits-1:0] cosine, sine, first_start, second_start, first_sine, second_cosine, first_q, second_q;
  logic [WordBits-1:0] first;
  logic gain, odd, conjugate;

  assign gain = summed_op_i == fft_pkg::Gain;
  assign odd = OddRadices != 0 && (summed_op_i == fft_pkg::Radix3 || summed_op_i == fft_pkg::Radix5);
  assign cosine = ExactBits'(cosine_i);
  assign sine = ExactBits'(sine_i);
  assign first_start = second_step_i ? first_q : ExactBits'(first_base_q) <<< FractionBits;
  assign second_start = second_step_i && odd ? second_q : ExactBits'(second_base_q) <<< FractionBits;
  assign first_sine = gain ? '0 : sine;
  // -c is ~c + 1, and the 1 joins the sum as a carry.
  assign second_cosine = odd ? cosine : gain ? '1 : ~cosine;

  always_ff @(posedge clk_i) begin
    if (advance_i) begin
      first_base_q  <= first_base_i;
      second_base_q <= second_base_i;
    end
    if (accumulate_i) begin
      first_q <= Imaginary != 0 ? first_start + cosine + first_sine : first_start + cosine - first_sine;
      second_q <= Imaginary != 0 ? second_start + second_cosine + ExactBits'({1'b0, !odd}) - sine
                                 : second_start + second_cosine + ExactBits'({1'b0, !odd}) + sine;
    end
  end

  // A gain's second word went in with its parts swapped, and comes out conjugated.
  assign conjugate = rounded_op_i == fft_pkg::Fold || rounded_op_i == fft_pkg::Gain;
  assign first_o   = rounded_op_i == fft_pkg::Twiddle ? first : WordBits'($signed(first[GridBits-1:0]));

  round_to_even #(
      .InBits (ExactBits),
      .OutBits(WordBits)
  ) u_round_first (
      .value_i  (first_q),
      .shift_i,
      .negate_i (1'b0),
      .rounded_o(first)
  );

  round_to_even #(
      .InBits (ExactBits),
      .OutBits(GridBits)
  ) u_round_second (
      .value_i  (second_q),
      .shift_i,
      .negate_i (Imaginary != 0 && conjugate),
      .rounded_o(second_o)
  );
endmodule
