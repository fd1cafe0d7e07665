`default_nettype none

// A signed value over 2^shift, rounded with ties upward and wrapped to OutWidth. The shift is at most InWidth.
//
// - Timing: no register.
module round_shift #(
    parameter int InWidth   = 56,
    parameter int OutWidth  = 32,
    parameter int ShiftBits = 7
) (
    input  wire signed  [  InWidth-1:0] value_i,
    input  wire         [ShiftBits-1:0] shift_i,
    output logic signed [ OutWidth-1:0] rounded_o
);
  localparam int Width = (InWidth > OutWidth ? InWidth : OutWidth) + 1;

  // The bit below the result decides the rounding, so the shift keeps one more.
  logic signed [Width-1:0] doubled;
  logic [OutWidth:0] halves;

  assign doubled   = Width'(value_i) <<< 1;
  assign halves    = (OutWidth + 1)'(doubled >>> shift_i);
  assign rounded_o = halves[OutWidth:1] + OutWidth'(halves[0]);
endmodule
