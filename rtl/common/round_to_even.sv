`default_nettype none

// The low bits of value / 2^shift, or of its negative, with ties to even. No registers.
module round_to_even #(
    parameter int InBits  = 62,
    parameter int OutBits = 32
) (
    input  wire  [ InBits-1:0] value_i,
    input  wire  [        6:0] shift_i,
    input  wire                negate_i,
    output logic [OutBits-1:0] rounded_o
);
  logic signed [InBits:0] doubled;
  logic [OutBits:0] halves;
  logic past_half, up;

  assign doubled   = {value_i, 1'b0};
  assign halves    = (OutBits + 1)'(doubled >>> shift_i);
  assign past_half = |(doubled & ~({(InBits + 1) {1'b1}} << shift_i));
  assign up        = halves[0] && (past_half || halves[1]);
  // -(n + up) = ~n + !up, so one incrementer serves both signs.
  assign rounded_o = (halves[OutBits:1] ^ {OutBits{negate_i}}) + {{(OutBits - 1) {1'b0}}, up ^ negate_i};
endmodule
