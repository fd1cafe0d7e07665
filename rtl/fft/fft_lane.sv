`default_nettype none

// Four real multipliers, and the adders that make each item of fft_pkg from u w.re and v w.im.
//
//   cycle 0  add and choose: u, v and the bases      cycle 2  sum
//   cycle 1  multiply                                cycle 3  round
//
// A complex word is {im, re}. The vectors `ops_i`, `second_steps_i` and `valid_i` have an entry for each cycle.
module fft_lane #(
    parameter int Multipliers  = 4,
    parameter int GridBits     = 32,
    parameter int OddRadices   = 1,
    parameter int FactorBits   = 26,
    parameter int FractionBits = 24,
    localparam int WordBits    = GridBits + OddRadices
) (
    input  wire                     clk_i,
    input  wire                     advance_i,
    input  wire  [             1:0] turn_i,
    input  wire  [            11:0] ops_i,
    input  wire  [             2:0] second_steps_i,
    input  wire  [             2:1] valid_i,
    input  wire  [  2*WordBits-1:0] x0_i,
    input  wire  [  2*WordBits-1:0] x1_i,
    input  wire  [  2*WordBits-1:0] x2_i,
    input  wire  [2*FactorBits-1:0] factor_i,
    input  wire                     inverse_i,
    input  wire  [             6:0] shift_i,
    output logic [  2*WordBits-1:0] first_o,
    output logic [  2*GridBits-1:0] second_o,
    output logic [  2*GridBits-1:0] total_o
);
  /*verilator no_inline_module*/
  localparam int PairBits = WordBits + 1;
  localparam int ProductBits = PairBits + FactorBits;

  logic [2:0] op;
  logic odd, fold, gain, mirrored, uses_x0, uses_x2;

  assign op = ops_i[2:0];
  assign odd = OddRadices != 0 && (op == fft_pkg::Radix3 || op == fft_pkg::Radix5);
  assign fold = op == fft_pkg::Fold;
  assign gain = op == fft_pkg::Gain;
  assign mirrored = op == fft_pkg::Mirror && second_steps_i[0];
  assign uses_x0 = odd || op == fft_pkg::Radix2;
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
  logic [6:0] chosen_shift_q, multiplied_shift_q, exact_shift_q;
  logic scaled_by_root;

  assign scaled_by_root = ops_i[8:6] != fft_pkg::Gain && ops_i[8:6] != fft_pkg::Mirror;

  always_ff @(posedge clk_i) begin
    if (advance_i) begin
      u_q[0]             <= gain ? x1_re : fold ? difference_re : sum_re;
      u_q[1]             <= gain ? x1_im : mirrored ? difference_im : sum_im;
      v_q[0]             <= gain ? x2_im : odd || fold ? difference_re : sum_re;
      v_q[1]             <= gain ? x2_re : fold ? sum_im : difference_im;
      w_re_q             <= factor_i[0+:FactorBits];
      w_im_q             <= inverse_i ? -factor_i[FactorBits+:FactorBits] : factor_i[FactorBits+:FactorBits];
      first_base_q[0]    <= fold ? x2_re : x0_re;
      first_base_q[1]    <= fold ? -x2_im : x0_im;
      second_base_q[0]   <= fold ? x1_re : x0_re;
      second_base_q[1]   <= fold ? x1_im : x0_im;
      chosen_shift_q     <= shift_i;
      multiplied_shift_q <= chosen_shift_q;
      exact_shift_q      <= multiplied_shift_q + (scaled_by_root ? 7'(FractionBits) : 7'd0);
    end
  end

  logic [4*ProductBits-1:0] products;

  fft_products #(
      .Multipliers(Multipliers),
      .WordBits(PairBits),
      .FactorBits(FactorBits)
  ) u_products (
      .clk_i,
      .advance_i,
      .turn_i,
      .words_i({v_q[0], v_q[1], u_q[1], u_q[0]}),
      .factors_i({w_im_q, w_im_q, w_re_q, w_re_q}),
      .products_o(products)
  );

  for (genvar part = 0; part < 2; part++) begin : g_part
    fft_lane_part #(
        .Imaginary(part),
        .GridBits(GridBits),
        .OddRadices(OddRadices),
        .FactorBits(FactorBits),
        .FractionBits(FractionBits)
    ) u_part (
        .clk_i,
        .advance_i,
        .first_base_i(first_base_q[part]),
        .second_base_i(second_base_q[part]),
        .accumulate_i(advance_i && valid_i[2]),
        .second_step_i(second_steps_i[2]),
        .summed_op_i(ops_i[8:6]),
        .cosine_i(products[part*ProductBits+:ProductBits]),
        .sine_i(products[(2+part)*ProductBits+:ProductBits]),
        .rounded_op_i(ops_i[11:9]),
        .shift_i(exact_shift_q),
        .first_o(first_o[part*WordBits+:WordBits]),
        .second_o(second_o[part*GridBits+:GridBits])
    );
  end

  if (OddRadices != 0) begin : g_total
    logic [6:0] total_shift_q;
    always_ff @(posedge clk_i) if (advance_i) total_shift_q <= multiplied_shift_q;

    for (genvar part = 0; part < 2; part++) begin : g_part
      fft_lane_total #(
          .GridBits(GridBits)
      ) u_total (
          .clk_i,
          .advance_i,
          .accumulate_i(advance_i && valid_i[1]),
          .second_step_i(second_steps_i[1]),
          .base_i(first_base_q[part]),
          .pair_i(u_q[part]),
          .shift_i(total_shift_q),
          .total_o(total_o[part*GridBits+:GridBits])
      );
    end
  end else begin : g_no_total
    assign total_o = '0;
  end

  // Nothing depends on the op in cycle 1, and without odd radices on nothing of that cycle.
  logic unused;
  assign unused = ^{ops_i[5:3], second_steps_i[1], valid_i[1]};
endmodule
