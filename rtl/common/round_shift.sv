`default_nettype none

// A signed value over 2^shift_i, or its negative, rounded and wrapped to OutWidth. Ties go upward before the negation,
// or to even. The shift is at most InWidth.
//
// - Timing: no register.
module round_shift #(
    parameter int InWidth  = 56,
    parameter int OutWidth = 32,
    parameter bit ToEven   = 1'b0
) (
    input  wire signed  [ InWidth-1:0] value_i,
    input  wire         [         6:0] shift_i,
    input  wire                        negate_i,
    output logic signed [OutWidth-1:0] rounded_o,
    output logic                       overflow_o  // Wrapping changed it.
);
  localparam int Width = InWidth + 1;

  // The shift keeps a bit below the result, which decides the rounding, and one above, which shows its overflow.
  logic signed [Width-1:0] doubled;
  logic [Width-1:0] kept;
  logic [OutWidth+1:0] halves;
  logic [OutWidth:0] rounded;
  logic up, too_far;

  assign doubled = {value_i, 1'b0};
  assign halves  = (OutWidth + 2)'(doubled >>> shift_i);
  assign kept    = {Width{1'b1}} << shift_i;
  assign up      = halves[0] && (!ToEven || halves[1] || |(doubled & ~kept));
  assign too_far = |(((doubled ^ {Width{value_i[InWidth-1]}}) >> (OutWidth + 1)) & kept);
  // -(n + up) = ~n + !up, so one incrementer serves both signs.
  assign rounded = (halves[OutWidth+1:1] ^ {(OutWidth + 1) {negate_i}}) + {{OutWidth{1'b0}}, up ^ negate_i};

  assign rounded_o  = rounded[OutWidth-1:0];
  assign overflow_o = too_far || rounded[OutWidth] != rounded[OutWidth-1];
endmodule
