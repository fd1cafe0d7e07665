`default_nettype none

// Checks one output of a block at each rising edge: the bits of <File>.mask.hex must be as in <File>.hex.
module expectation #(
    parameter int Width  = 1,
    parameter int Cycles = 1,
    parameter     File   = ""
) (
    input wire             clk_i,
    input wire [     31:0] cycle_i,
    input wire [Width-1:0] value_i
);
  logic [Width-1:0] expected, mask;

  stimulus #(Width, Cycles, File) u_expected (cycle_i, expected);
  stimulus #(Width, Cycles, {File, ".mask"}) u_mask (cycle_i, mask);

  always @(posedge clk_i) begin
    if ((value_i & mask) !== expected) begin
      for (int i = 0; i < Width; i++) begin
        if ((value_i[i] & mask[i]) !== expected[i])
          $fatal(1, "mismatch in cycle %0d: bit %0d of %s is %b, and line %0d of %s.hex has %b", cycle_i, i, File,
                 value_i[i] & mask[i], cycle_i + 1, File, expected[i]);
      end
    end
  end
endmodule
