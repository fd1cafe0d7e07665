`default_nettype none

// The exact sum of values times weights along one axis of a stencil, Terms of them a cycle, rounded once at its end.
//
// - Timing: the sum is given for one cycle, Cycles after its last terms. It cannot be stalled. At the least, one
//   multiplies, one sums and one rounds. Of further stages, the first cuts the multipliers, the second holds their
//   factors, the third adds their products in groups, and all others go to the multipliers.
module weighted_sum #(
    parameter int GridBits = 32,
    parameter int WeightBits = 24,
    parameter int Terms = 8,
    parameter int Cycles = 3
) (
    input  wire                               clk_i,
    input  wire                               rst_ni,
    input  wire  [stencil_pkg::ShiftBits-1:0] shift_i,
    input  wire                               valid_i,
    input  wire                               last_i,
    input  wire  [        Terms*GridBits-1:0] values_i,
    input  wire  [      Terms*WeightBits-1:0] weights_i,
    output logic                              valid_o,
    output logic [              GridBits-1:0] sum_o
);
  localparam int ProductBits = GridBits + WeightBits;
  localparam int SumBits = ProductBits + stencil_pkg::PointBits;
  localparam int GroupTerms = 4;
  localparam int Groups = (Terms + GroupTerms - 1) / GroupTerms;
  localparam int FactorCycles = Cycles > 4 ? 1 : 0;
  localparam int GroupCycles = Cycles > 5 ? 1 : 0;
  localparam int TermCycles = Cycles - 2;

  logic [TermCycles-1:0] valid_q;
  logic multiplied, last, summed_q, fresh_q;
  logic signed [SumBits-1:0] so_far, sum_d, sum_q;

  assign multiplied = valid_q[TermCycles-1];
  assign so_far     = fresh_q ? '0 : sum_q;

  delay #(.Width(1), .Cycles(TermCycles)) u_last (.clk_i, .enable_i(1'b1), .value_i(last_i), .value_o(last));

  if (Terms == 1 && Cycles == 3) begin : g_one_term
    // The stage that sums has time for the second half of one product.
    multiply_add #(.AWidth(GridBits), .BWidth(WeightBits), .Width(SumBits), .Cuts(1)) u_sum (
        .clk_i, .enable_i(1'b1), .a_i(values_i), .b_i(weights_i), .addend_i(so_far), .sum_o(sum_d));
  end else begin : g_terms
    for (genvar i = 0; i < Terms; i++) begin : g_term
      logic [GridBits-1:0] value;
      logic [WeightBits-1:0] weight;
      logic signed [ProductBits-1:0] product;
      logic signed [SumBits-1:0] sum;

      delay #(.Width(ProductBits), .Cycles(FactorCycles)) u_factors (
          .clk_i, .enable_i(1'b1), .value_i({values_i[i*GridBits+:GridBits], weights_i[i*WeightBits+:WeightBits]}),
          .value_o({value, weight}));
      multiplier #(.AWidth(GridBits), .BWidth(WeightBits), .Stages(TermCycles - FactorCycles - GroupCycles))
          u_multiplier (.clk_i, .enable_i(1'b1), .a_i(value), .b_i(weight), .product_o(product));

      if (i % GroupTerms == 0) begin : g_first
        assign sum = SumBits'(product);
      end else begin : g_later
        assign sum = g_term[i-1].sum + SumBits'(product);
      end
    end

    for (genvar i = 0; i < Groups; i++) begin : g_group
      localparam int LastTerm = i == Groups - 1 ? Terms - 1 : (i + 1) * GroupTerms - 1;
      logic [SumBits-1:0] own, sum;

      delay #(.Width(SumBits), .Cycles(GroupCycles)) u_own (
          .clk_i, .enable_i(1'b1), .value_i(g_term[LastTerm].sum), .value_o(own));

      if (i == 0) begin : g_first
        assign sum = so_far + own;
      end else begin : g_later
        assign sum = g_group[i-1].sum + own;
      end
    end
    assign sum_d = g_group[Groups-1].sum;
  end

  logic [GridBits-1:0] rounded;
  logic unused_overflow;

  round_shift #(.InWidth(SumBits), .OutWidth(GridBits)) u_round (
      .value_i(sum_q), .shift_i, .negate_i(1'b0),
      .rounded_o(rounded), .overflow_o(unused_overflow));

  always_ff @(posedge clk_i) begin
    if (!rst_ni) begin
      valid_q <= '0;
      {summed_q, valid_o, fresh_q} <= 3'b001;
    end else begin
      valid_q <= TermCycles'({valid_q, valid_i});
      {summed_q, valid_o} <= {multiplied && last, summed_q};
      if (multiplied) fresh_q <= last;
    end
    if (multiplied) sum_q <= sum_d;
    sum_o <= rounded;
  end
endmodule
