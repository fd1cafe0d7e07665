`default_nettype none

// A signed value over 2^Shift, rounded with ties upward and wrapped to OutWidth. A negative Shift multiplies.
//
// - Timing: no register.
module round_fixed #(
    parameter int InWidth  = 56,
    parameter int OutWidth = 32,
    parameter int Shift    = 23
) (
    input  wire signed  [ InWidth-1:0] value_i,
    output logic signed [OutWidth-1:0] rounded_o
);
  localparam int Up = Shift < 0 ? -Shift : 0;
  localparam int Down = Shift < 0 ? 0 : Shift;
  localparam int Width = (InWidth > OutWidth ? InWidth : OutWidth) + 1;

  // The bit below the result decides the rounding, so the shift keeps one more.
  logic signed [Width-1:0] doubled;
  logic [OutWidth:0] halves;

  assign doubled   = Width'(value_i) <<< (Up + 1);
  assign halves    = (OutWidth + 1)'(doubled >>> Down);
  assign rounded_o = halves[OutWidth:1] + OutWidth'(halves[0]);
endmodule
