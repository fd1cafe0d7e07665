`default_nettype none

// The real or the imaginary part of an FFT lane's results: sums its products exactly, and rounds once.
//
// With c = u w.re and s = i v w.im, first is base + c + s, and second is its base - c - s. Radices 3 and 5 add c to
// second. A gain keeps c for first and -s for second.
module fft_lane_part #(
    parameter int Imaginary      = 0,
    parameter int GridBits       = 32,
    parameter int OddRadices     = 1,
    parameter int FactorBits     = 26,
    parameter int FractionBits   = 24,
    parameter int MultiplyStages = 1,
    localparam int WordBits      = GridBits + OddRadices,
    localparam int ProductBits   = WordBits + 1 + FactorBits
) (
    input  wire                           clk_i,
    input  wire                           advance_i,
    // While the lane starts to multiply
    input  wire  signed [     WordBits:0] first_base_i,
    input  wire  signed [     WordBits:0] second_base_i,
    // To sum
    input  wire                           accumulate_i,
    input  wire                           second_step_i,
    input  wire                           odd_i,
    input  wire                           gain_i,
    input  wire  signed [ProductBits-1:0] cosine_i,       // This part of u, times w.re.
    input  wire  signed [ProductBits-1:0] sine_i,         // The other part of v, times w.im.
    // To round
    input  wire                           conjugate_i,    // Of second.
    input  wire         [            6:0] shift_i,
    input  wire                           wide_i,         // First is a twiddled word, and keeps its extra bit.
    output logic        [   WordBits-1:0] first_o,
    output logic        [   GridBits-1:0] second_o,
    output logic                          first_overflow_o,
    output logic                          second_overflow_o
);
  localparam int ExactBits = ProductBits + 2;

  logic signed [WordBits:0] first_base, second_base;
  logic signed [ExactBits-1:0] cosine, sine, first_start, second_start, first_sine, second_cosine, first_q, second_q;

  delay #(.Width(2 * (WordBits + 1)), .Cycles(MultiplyStages)) u_bases (
      .clk_i, .enable_i(advance_i), .value_i({first_base_i, second_base_i}), .value_o({first_base, second_base}));

  assign cosine = ExactBits'(cosine_i);
  assign sine = ExactBits'(sine_i);
  assign first_start = second_step_i ? first_q : ExactBits'(first_base) <<< FractionBits;
  assign second_start = second_step_i && odd_i ? second_q : ExactBits'(second_base) <<< FractionBits;
  assign first_sine = gain_i ? '0 : sine;
  // -c is ~c + 1, and the 1 joins the sum as a carry.
  assign second_cosine = odd_i ? cosine : gain_i ? '1 : ~cosine;

  always_ff @(posedge clk_i) begin
    if (accumulate_i) begin
      first_q <= Imaginary != 0 ? first_start + cosine + first_sine : first_start + cosine - first_sine;
      second_q <= Imaginary != 0 ? second_start + second_cosine + ExactBits'({1'b0, !odd_i}) - sine
                                 : second_start + second_cosine + ExactBits'({1'b0, !odd_i}) + sine;
    end
  end

  logic [WordBits-1:0] first;
  logic past_wide_word;

  round_shift #(.InWidth(ExactBits), .OutWidth(WordBits), .ToEven(1'b1)) u_round_first (
      .value_i(first_q), .shift_i, .negate_i(1'b0),
      .rounded_o(first), .overflow_o(past_wide_word));

  round_shift #(.InWidth(ExactBits), .OutWidth(GridBits), .ToEven(1'b1)) u_round_second (
      .value_i(second_q), .shift_i, .negate_i(Imaginary != 0 && conjugate_i),
      .rounded_o(second_o), .overflow_o(second_overflow_o));

  assign first_o          = wide_i ? first : WordBits'($signed(first[GridBits-1:0]));
  assign first_overflow_o = past_wide_word || (!wide_i && first[WordBits-1] != first[GridBits-1]);
endmodule
