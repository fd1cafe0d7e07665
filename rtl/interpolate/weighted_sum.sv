`default_nettype none

// The exact sum of values times weights along one axis of a stencil, Terms of them a cycle, rounded once at its end.
//
// - Timing: the sum is given for one cycle, 3 cycles after its last terms. It cannot be stalled.
module weighted_sum #(
    parameter int GridBits = 32,
    parameter int WeightBits = 24,
    parameter int Terms = 8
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

  logic multiplied_q, last_q, summed_q, fresh_q;
  logic signed [SumBits-1:0] sum_q;
  logic [GridBits-1:0] rounded;

  for (genvar i = 0; i < Terms; i++) begin : g_term
    logic signed [ProductBits-1:0] product;
    logic signed [SumBits-1:0] sum;

    multiplier #(.AWidth(GridBits), .BWidth(WeightBits)) u_multiplier (
        .clk_i, .enable_i(valid_i), .a_i(values_i[i*GridBits+:GridBits]), .b_i(weights_i[i*WeightBits+:WeightBits]),
        .product_o(product));

    if (i == 0) begin : g_first
      assign sum = (fresh_q ? SumBits'(0) : sum_q) + SumBits'(product);
    end else begin : g_later
      assign sum = g_term[i-1].sum + SumBits'(product);
    end
  end

  round_shift #(.InWidth(SumBits), .OutWidth(GridBits), .ShiftBits(stencil_pkg::ShiftBits)) u_round (
      .value_i(sum_q), .shift_i, .rounded_o(rounded));

  always_ff @(posedge clk_i) begin
    if (!rst_ni) begin
      {multiplied_q, summed_q, valid_o, fresh_q} <= 4'b0001;
    end else begin
      {multiplied_q, summed_q, valid_o} <= {valid_i, multiplied_q && last_q, summed_q};
      if (multiplied_q) fresh_q <= last_q;
    end
    last_q <= last_i;
    sum_o  <= rounded;
    if (multiplied_q) sum_q <= g_term[Terms-1].sum;
  end
endmodule
