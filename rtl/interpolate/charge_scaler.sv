`default_nettype none

// Multiplies an atom's four sums by its charge, one a cycle, so that one multiplier serves.
//
// - Timing: the results are given for one cycle, 6 cycles after the sums. Sums are at least 4 cycles apart.
module charge_scaler #(
    parameter int ChargeBits = 26,
    parameter int GridBits = 32,
    parameter int ForceBits = 32
) (
    input  wire                    clk_i,
    input  wire                    rst_ni,
    input  wire                    valid_i,
    input  wire  [ 4*GridBits-1:0] sums_i,
    input  wire  [ ChargeBits-1:0] charge_i,
    output logic                   valid_o,
    output logic [4*ForceBits-1:0] results_o
);
  logic [5:0] age_q;  // Bit n is set n + 1 cycles after the sums came.
  logic [4*GridBits-1:0] sums_q;
  logic [ChargeBits-1:0] charge_q;
  logic [ForceBits-1:0] result;

  assign valid_o = age_q[5];

  rounded_product #(
      .AWidth(GridBits), .BWidth(ChargeBits), .OutWidth(ForceBits), .Shift(ChargeBits + GridBits - ForceBits - 1)
  ) u_product (
      .clk_i, .enable_i(1'b1), .a_i(sums_q[GridBits-1:0]), .b_i(charge_q), .addend_i(ForceBits'(0)), .rounded_o(result));

  always_ff @(posedge clk_i) begin
    age_q     <= rst_ni ? {age_q[4:0], valid_i} : '0;
    sums_q    <= valid_i ? sums_i : sums_q >> GridBits;
    results_o <= {result, results_o[4*ForceBits-1:ForceBits]};
    if (valid_i) charge_q <= charge_i;
  end

`ifndef SYNTHESIS
  always_ff @(posedge clk_i) begin
    if (rst_ni) sums_are_four_cycles_apart : assert (!valid_i || age_q[2:0] == '0);
  end
`endif
endmodule
