`default_nettype none

// Four real multipliers, and the adders that make each item of fft_pkg from u w.re and v w.im. In turn, it
//
//   chooses     u, v and the bases, in a beat
//   multiplies  in MultiplyStages beats
//   sums        in a beat
//   rounds      in the beat of the result
//
// A complex word is {im, re}. What is named for a stage describes the item that has just been through it.
module fft_lane #(
    parameter int Multipliers    = 4,
    parameter int GridBits       = 32,
    parameter int OddRadices     = 1,
    parameter int FactorBits     = 26,
    parameter int FractionBits   = 24,
    parameter int MultiplyStages = 1,
    localparam int WordBits      = GridBits + OddRadices
) (
    input  wire                     clk_i,
    input  wire                     advance_i,
    input  wire  [             1:0] turn_i,
    input  wire  [             2:0] op_i,
    input  wire                     second_step_i,
    input  wire  [  2*WordBits-1:0] x0_i,
    input  wire  [  2*WordBits-1:0] x1_i,
    input  wire  [  2*WordBits-1:0] x2_i,
    input  wire  [2*FactorBits-1:0] factor_i,
    input  wire                     inverse_i,
    input  wire  [             6:0] shift_i,
    input  wire                     chosen_valid_i,
    input  wire                     multiplied_valid_i,
    output logic [  2*WordBits-1:0] first_o,
    output logic [  2*GridBits-1:0] second_o,
    output logic [  2*GridBits-1:0] total_o,
    output logic                    overflow_o
);
  /*verilator no_inline_module*/
  localparam int PairBits = WordBits + 1;
  localparam int ProductBits = PairBits + FactorBits;

  logic odd, fold, gain, mirror, twiddle, mirrored, uses_x0, uses_x2;

  assign odd = OddRadices != 0 && (op_i == fft_pkg::Radix3 || op_i == fft_pkg::Radix5);
  assign fold = op_i == fft_pkg::Fold;
  assign gain = op_i == fft_pkg::Gain;
  assign mirror = op_i == fft_pkg::Mirror;
  assign twiddle = op_i == fft_pkg::Twiddle;
  assign mirrored = mirror && second_step_i;
  assign uses_x0 = odd || op_i == fft_pkg::Radix2;
  assign uses_x2 = odd || fold || gain || mirrored;

  logic signed [PairBits-1:0] x0_re, x0_im, x1_re, x1_im, x2_re, x2_im, sum_re, sum_im, difference_re, difference_im;

  assign x0_re = uses_x0 ? PairBits'($signed(x0_i[0+:WordBits])) : '0;
  assign x0_im = uses_x0 ? PairBits'($signed(x0_i[WordBits+:WordBits])) : '0;
  assign x1_re = mirrored ? '0 : PairBits'($signed(x1_i[0+:WordBits]));
  assign x1_im = mirrored ? '0 : PairBits'($signed(x1_i[WordBits+:WordBits]));
  assign x2_re = uses_x2 ? PairBits'($signed(x2_i[0+:WordBits])) : '0;
  assign x2_im = uses_x2 ? PairBits'($signed(x2_i[WordBits+:WordBits])) : '0;
  assign sum_re = x1_re + x2_re;
  assign sum_im = x1_im + x2_im;
  assign difference_re = x1_re - x2_re;
  assign difference_im = x1_im - x2_im;

  logic [PairBits-1:0] u_q[2], v_q[2], first_base_q[2], second_base_q[2];
  logic [FactorBits-1:0] w_re_q, w_im_q;

  // The op travels decoded, since the sums and the rounding have no time to spare.
  typedef struct packed {
    logic [6:0] shift;
    logic       second_step;
    logic       odd;
    logic       gain;
    logic       scaled_by_root;
    logic       conjugate;  // A gain's second word goes in with its parts swapped, and comes out conjugated.
    logic       twiddle;
    logic       has_second;
  } control_t;
  localparam int ControlBits = 14;

  control_t chosen_q, multiplied;
  logic [6:0] exact_shift_q;
  logic conjugate_q, twiddle_q, has_second_q, has_total_q;

  delay #(.Width(ControlBits), .Cycles(MultiplyStages)) u_control (
      .clk_i, .enable_i(advance_i), .value_i(chosen_q), .value_o(multiplied));

  always_ff @(posedge clk_i) begin
    if (advance_i) begin
      chosen_q <= {shift_i, second_step_i, odd, gain, !gain && !mirror, fold || gain, twiddle, !mirror && !twiddle};
      exact_shift_q <= multiplied.shift + (multiplied.scaled_by_root ? 7'(FractionBits) : 7'd0);
      {conjugate_q, twiddle_q, has_second_q, has_total_q} <=
          {multiplied.conjugate, multiplied.twiddle, multiplied.has_second, multiplied.odd};
    end
  end

  always_ff @(posedge clk_i) begin
    if (advance_i) begin
      u_q[0]           <= gain ? x1_re : fold ? difference_re : sum_re;
      u_q[1]           <= gain ? x1_im : mirrored ? difference_im : sum_im;
      v_q[0]           <= gain ? x2_im : odd || fold ? difference_re : sum_re;
      v_q[1]           <= gain ? x2_re : fold ? sum_im : difference_im;
      w_re_q           <= factor_i[0+:FactorBits];
      w_im_q           <= inverse_i ? -factor_i[FactorBits+:FactorBits] : factor_i[FactorBits+:FactorBits];
      first_base_q[0]  <= fold ? x2_re : x0_re;
      first_base_q[1]  <= fold ? -x2_im : x0_im;
      second_base_q[0] <= fold ? x1_re : x0_re;
      second_base_q[1] <= fold ? x1_im : x0_im;
    end
  end

  logic [4*ProductBits-1:0] products;

  fft_products #(
      .Multipliers(Multipliers),
      .WordBits(PairBits),
      .FactorBits(FactorBits),
      .Stages(MultiplyStages)
  ) u_products (
      .clk_i,
      .advance_i,
      .turn_i,
      .words_i({v_q[0], v_q[1], u_q[1], u_q[0]}),
      .factors_i({w_im_q, w_im_q, w_re_q, w_re_q}),
      .products_o(products)
  );

  logic [1:0] first_overflows, second_overflows, total_overflows;

  assign overflow_o = |first_overflows || (has_second_q && |second_overflows) || (has_total_q && |total_overflows);

  for (genvar part = 0; part < 2; part++) begin : g_part
    fft_lane_part #(
        .Imaginary(part),
        .GridBits(GridBits),
        .OddRadices(OddRadices),
        .FactorBits(FactorBits),
        .FractionBits(FractionBits),
        .MultiplyStages(MultiplyStages)
    ) u_part (
        .clk_i,
        .advance_i,
        .first_base_i(first_base_q[part]),
        .second_base_i(second_base_q[part]),
        .accumulate_i(advance_i && multiplied_valid_i),
        .second_step_i(multiplied.second_step),
        .odd_i(multiplied.odd),
        .gain_i(multiplied.gain),
        .cosine_i(products[part*ProductBits+:ProductBits]),
        .sine_i(products[(2+part)*ProductBits+:ProductBits]),
        .conjugate_i(conjugate_q),
        .shift_i(exact_shift_q),
        .wide_i(twiddle_q),
        .first_o(first_o[part*WordBits+:WordBits]),
        .second_o(second_o[part*GridBits+:GridBits]),
        .first_overflow_o(first_overflows[part]),
        .second_overflow_o(second_overflows[part])
    );
  end

  if (OddRadices != 0) begin : g_total
    logic [6:0] total_shift_q;
    always_ff @(posedge clk_i) if (advance_i) total_shift_q <= multiplied.shift;

    for (genvar part = 0; part < 2; part++) begin : g_part
      fft_lane_total #(
          .GridBits(GridBits),
          .MultiplyStages(MultiplyStages)
      ) u_total (
          .clk_i,
          .advance_i,
          .accumulate_i(advance_i && chosen_valid_i),
          .second_step_i(chosen_q.second_step),
          .base_i(first_base_q[part]),
          .pair_i(u_q[part]),
          .shift_i(total_shift_q),
          .total_o(total_o[part*GridBits+:GridBits]),
          .overflow_o(total_overflows[part])
      );
    end
  end else begin : g_no_total
    logic unused;
    assign unused = chosen_valid_i;
    assign {total_o, total_overflows} = '0;
  end
endmodule
